//! The words of the product as types: identifiers, enums and time.

/// Declares an enum whose variants have stable snake-case codes. The same code
/// stands in the database, in forms, in policies and in files.
macro_rules! coded_enum {
    ($(#[$meta:meta])* pub enum $name:ident { $($body:tt)* }) => {
        $(#[$meta])*
        #[derive(
            Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash,
            serde::Serialize, serde::Deserialize,
            strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantArray,
        )]
        #[serde(rename_all = "snake_case")]
        #[strum(serialize_all = "snake_case")]
        pub enum $name { $($body)* }

        impl $name {
            pub const ALL: &'static [Self] = <Self as strum::VariantArray>::VARIANTS;

            pub fn code(self) -> &'static str {
                self.into()
            }
        }
    };
}
pub(crate) use coded_enum;

mod emergency;
mod entries;
mod ids;
mod input;
mod paging;
mod people;
mod rules;
mod set;
mod settings;
mod teams;
mod time;

pub use self::time::*;
pub use emergency::*;
pub use entries::*;
pub use ids::*;
pub use input::*;
pub use paging::*;
pub use people::*;
pub use rules::*;
pub use set::*;
pub use settings::*;
pub use teams::*;
