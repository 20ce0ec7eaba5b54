//! What each message of a catalogue is made of.

use std::collections::{BTreeMap, BTreeSet};

use carecircle::language::Language;
use fluent_syntax::{
    ast::{Entry, Expression, InlineExpression, Pattern, PatternElement},
    parser,
};

pub type Names = BTreeSet<&'static str>;

#[derive(Default)]
pub struct Message {
    pub texts: Vec<&'static str>,
    variables: Names,
    references: Names,
}

impl Message {
    fn add_pattern(&mut self, pattern: &Pattern<&'static str>) {
        for element in &pattern.elements {
            match element {
                PatternElement::TextElement { value } => self.texts.push(value),
                PatternElement::Placeable { expression } => self.add_expression(expression),
            }
        }
    }

    fn add_expression(&mut self, expression: &Expression<&'static str>) {
        let inline = match expression {
            Expression::Inline(inline) => inline,
            Expression::Select { selector, variants } => {
                variants.iter().for_each(|variant| self.add_pattern(&variant.value));
                selector
            }
        };
        match inline {
            InlineExpression::VariableReference { id } => _ = self.variables.insert(id.name),
            InlineExpression::MessageReference { id, .. } => _ = self.references.insert(id.name),
            InlineExpression::StringLiteral { value } => self.texts.push(value),
            other => panic!("the catalogues have no terms or functions: {other:?}"),
        }
    }
}

pub struct Messages(pub BTreeMap<&'static str, Message>);

impl Messages {
    pub fn of(language: Language) -> Self {
        let mut messages = BTreeMap::new();
        for &source in language.sources() {
            let parsed = parser::parse(source).unwrap_or_else(|(_, errors)| {
                panic!("{language:?}, near “{:.60}”: {errors:?}", &source[errors[0].pos.start..])
            });
            for entry in parsed.body {
                let Entry::Message(parsed) = entry else { continue };
                let (id, mut message) = (parsed.id.name, Message::default());
                message.add_pattern(&parsed.value.unwrap());
                assert!(messages.insert(id, message).is_none(), "{language:?} has `{id}` twice");
            }
        }
        Self(messages)
    }

    /// A message, and all that it is built from.
    pub fn reached_from(&self, id: &str) -> Names {
        let (&id, message) = self.0.get_key_value(id).unwrap_or_else(|| panic!("no `{id}`"));
        let further = message.references.iter().flat_map(|other| self.reached_from(other));
        further.chain([id]).collect()
    }

    pub fn variables(&self, id: &str) -> Names {
        let reached = self.reached_from(id).into_iter();
        reached.flat_map(|id| self.0[id].variables.iter().copied()).collect()
    }
}
