//! Something to say, before it is known in which language.

use std::borrow::Cow;

/// A message's identifier, and the values of its variables.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Phrase {
    pub(super) id: &'static str,
    pub(super) values: Vec<(Cow<'static, str>, Value)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Value {
    /// Put in as it is, and never read as Fluent.
    Text(String),
    /// Selects a plural form.
    Number(i64),
}

impl Phrase {
    pub fn new(id: &'static str) -> Self {
        Self { id, values: Vec::new() }
    }

    pub fn with(self, name: &'static str, value: &(impl Argument + ?Sized)) -> Self {
        value.add_to(self, name)
    }

    fn holding(mut self, name: impl Into<Cow<'static, str>>, value: Value) -> Self {
        self.values.push((name.into(), value));
        self
    }
}

/// What a variable can stand for.
pub trait Argument {
    fn add_to(&self, phrase: Phrase, name: &'static str) -> Phrase;
}

impl Argument for str {
    fn add_to(&self, phrase: Phrase, name: &'static str) -> Phrase {
        phrase.holding(name, Value::Text(self.to_owned()))
    }
}

impl Argument for String {
    fn add_to(&self, phrase: Phrase, name: &'static str) -> Phrase {
        phrase.with(name, self.as_str())
    }
}

impl<T: Argument + ?Sized> Argument for &T {
    fn add_to(&self, phrase: Phrase, name: &'static str) -> Phrase {
        T::add_to(self, phrase, name)
    }
}

fn yes_or_no(holds: bool) -> Value {
    Value::Text(if holds { "yes" } else { "no" }.to_owned())
}

impl Argument for bool {
    fn add_to(&self, phrase: Phrase, name: &'static str) -> Phrase {
        phrase.holding(name, yes_or_no(*self))
    }
}

/// `$has_name` says whether there is a `$name`.
impl<T: Argument> Argument for Option<T> {
    fn add_to(&self, phrase: Phrase, name: &'static str) -> Phrase {
        let phrase = phrase.holding(format!("has_{name}"), yes_or_no(self.is_some()));
        match self {
            Some(value) => phrase.with(name, value),
            None => phrase,
        }
    }
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Argument for $number {
            fn add_to(&self, phrase: Phrase, name: &'static str) -> Phrase {
                phrase.holding(name, Value::Number((*self).try_into().unwrap_or(i64::MAX)))
            }
        }
    )*};
}
numbers!(i8, i16, u8, u16, usize);

/// `phrase!("teams-lasted", opened, closed = day)`. A bare name stands for itself.
macro_rules! phrase {
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
    ($id:expr $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::language::Phrase::new($id)
            $(.with(stringify!($name), &$crate::language::phrase!(@value $name $($value)?)))*
    };
}
pub(crate) use phrase;

/// A [`phrase!`], in the words of whatever comes first: a language, a reader or a visit.
macro_rules! fill {
    ($speaker:expr, $id:expr $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $speaker.word(&$crate::language::phrase!($id $(, $name $(= $value)?)*))
    };
}
pub(crate) use fill;
