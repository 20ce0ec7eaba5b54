//! How our types are kept in columns. `sqlx::Any` carries only integers, floats, text and blobs.

use std::{fmt::Display, str::FromStr};

use serde::{Serialize, de::DeserializeOwned};
use sqlx::{
    Any, Database, Decode, Encode, Type,
    any::{AnyTypeInfo, AnyValueRef},
    encode::IsNull,
    error::BoxDynError,
};

use crate::domain::*;

type Buffer = <Any as Database>::ArgumentBuffer;

/// Keeps a type in a column of another, given the conversions both ways.
macro_rules! mapped_column {
    ([$($generics:tt)*] $ours:ty as $stored:ty, $store:expr, $load:expr) => {
        impl<$($generics)*> sqlx::Type<sqlx::Any> for $ours {
            fn type_info() -> sqlx::any::AnyTypeInfo {
                <$stored as sqlx::Type<sqlx::Any>>::type_info()
            }

            // PostgreSQL gives a literal such as `1` a narrower type than our columns have.
            fn compatible(found: &sqlx::any::AnyTypeInfo) -> bool {
                <$stored as sqlx::Type<sqlx::Any>>::compatible(found)
            }
        }

        impl<$($generics)*> sqlx::Encode<'_, sqlx::Any> for $ours {
            fn encode_by_ref(
                &self,
                buffer: &mut <sqlx::Any as sqlx::Database>::ArgumentBuffer,
            ) -> Result<sqlx::encode::IsNull, sqlx::error::BoxDynError> {
                <$stored as sqlx::Encode<sqlx::Any>>::encode($store(self), buffer)
            }
        }

        impl<$($generics)*> sqlx::Decode<'_, sqlx::Any> for $ours {
            fn decode(value: sqlx::any::AnyValueRef<'_>) -> Result<Self, sqlx::error::BoxDynError> {
                $load(<$stored as sqlx::Decode<sqlx::Any>>::decode(value)?)
            }
        }
    };
}
pub(crate) use mapped_column;

/// Keeps each type in a text column, by its `Display` and `FromStr`.
macro_rules! text_columns {
    ($($ours:ty),* $(,)?) => {$(
        $crate::db::mapped_column!([] $ours as String, ToString::to_string, |text: String| Ok(text.parse()?));
    )*};
}
pub(crate) use text_columns;

text_columns!(PersonId, StaffId, PatientId, OrganisationId, EntryId, CaseId, MembershipId);
text_columns!(RequestId, RuleId, ChoiceId, ConcernId, OpinionId, NoticeId, MailId);
text_columns!(TaskId, DraftId, ScenarioId, FlagId, ApprovalId, Finding, Operation);
text_columns!(TokenId);
text_columns!(Role, Capacity, ProxyKind, Kind, TeamRole, ConsentMode, Email, PartialDate);

mapped_column!([] Moment as i64, |at: &Moment| at.micros(), |micros| Ok(Moment::from_micros(micros)));

mapped_column!(
    [T: Ord + Display + FromStr<Err: Into<BoxDynError>>] Set<T> as String,
    ToString::to_string,
    |text: String| text.parse::<Set<T>>().map_err(Into::into)
);

/// A boolean, as 0 or 1.
#[derive(Debug, Clone, Copy)]
pub struct Flag(pub bool);

mapped_column!([] Flag as i64, |flag: &Flag| i64::from(flag.0), |stored: i64| Ok(Flag(stored != 0)));

impl From<Flag> for bool {
    fn from(flag: Flag) -> Self {
        flag.0
    }
}

/// A value kept as JSON text.
#[derive(Debug, Clone)]
pub struct Json<T>(pub T);

impl<T> Type<Any> for Json<T> {
    fn type_info() -> AnyTypeInfo {
        <String as Type<Any>>::type_info()
    }
}

impl<T: Serialize> Encode<'_, Any> for Json<T> {
    fn encode_by_ref(&self, buffer: &mut Buffer) -> Result<IsNull, BoxDynError> {
        <String as Encode<Any>>::encode(serde_json::to_string(&self.0)?, buffer)
    }
}

impl<T: DeserializeOwned> Decode<'_, Any> for Json<T> {
    fn decode(value: AnyValueRef<'_>) -> Result<Self, BoxDynError> {
        Ok(Self(serde_json::from_str(<&str as Decode<Any>>::decode(value)?)?))
    }
}
