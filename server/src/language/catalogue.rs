//! One language's messages, read once.

use std::{collections::HashMap, sync::LazyLock};

use fluent_bundle::{FluentArgs, FluentResource, FluentValue, concurrent::FluentBundle};
use fluent_syntax::ast::Entry;

use super::{Language, Phrase, phrases::Value};

pub(super) struct Catalogue {
    bundle: FluentBundle<FluentResource>,
    /// The messages that have no variables, ready to be lent out.
    plain: HashMap<String, String>,
}

pub(super) fn of(language: Language) -> &'static Catalogue {
    static ALL: LazyLock<Vec<Catalogue>> =
        LazyLock::new(|| Language::ALL.iter().copied().map(Catalogue::read).collect());
    &ALL[language as usize]
}

/// A reader gets the message's identifier, which is better than no page. Tests get a failure.
fn complain(id: &str, fault: &str) {
    tracing::error!("the message `{id}` {fault}");
    debug_assert!(false, "the message `{id}` {fault}");
}

impl Catalogue {
    fn read(language: Language) -> Self {
        let mut bundle = FluentBundle::new_concurrent(language.tag().parse().into_iter().collect());
        // The marks that isolate a variable's direction would end up in subjects and spreadsheets.
        bundle.set_use_isolating(false);
        let mut ids = Vec::new();
        for &source in language.sources() {
            // What cannot be parsed is left out, and so is missing when it is asked for.
            let resource =
                FluentResource::try_new(source.to_owned()).unwrap_or_else(|(rest, _)| rest);
            ids.extend(resource.entries().filter_map(|entry| match entry {
                Entry::Message(message) => Some(message.id.name.to_owned()),
                _ => None,
            }));
            bundle.add_resource_overriding(resource);
        }
        let mut catalogue = Self { bundle, plain: HashMap::new() };
        for id in ids {
            if let Ok(text) = catalogue.resolve(&id, &FluentArgs::new()) {
                catalogue.plain.insert(id, text);
            }
        }
        catalogue
    }

    pub(super) fn plain(&self, id: &'static str) -> &str {
        self.plain.get(id).map(String::as_str).unwrap_or_else(|| {
            complain(id, "is missing, or has variables");
            id
        })
    }

    pub(super) fn format(&self, Phrase { id, values }: &Phrase) -> String {
        let values = values.iter().map(|(name, value)| match value {
            Value::Text(text) => (name.as_ref(), FluentValue::from(text.as_str())),
            Value::Number(number) => (name.as_ref(), FluentValue::from(*number)),
        });
        self.resolve(id, &values.collect()).unwrap_or_else(|fault| {
            complain(id, &fault);
            (*id).to_owned()
        })
    }

    fn resolve(&self, id: &str, values: &FluentArgs) -> Result<String, String> {
        let message = self.bundle.get_message(id);
        let pattern = message.and_then(|message| message.value()).ok_or("is missing")?;
        let mut errors = Vec::new();
        let text = self.bundle.format_pattern(pattern, Some(values), &mut errors).into_owned();
        errors.first().map_or(Ok(text), |error| Err(format!("cannot be filled in: {error}")))
    }
}
