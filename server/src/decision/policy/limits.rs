//! Bounds on a policy's text, checked before Cedar sees it.

use super::Fault;

const LARGEST_POLICY: usize = 200_000;
/// Outside strings and comments.
const LONGEST_RULE: usize = 4_000;
const DEEPEST: usize = 24;

pub(super) fn check(text: &str) -> Result<(), Fault> {
    if text.len() > LARGEST_POLICY {
        return Err(Fault::at(
            text,
            None,
            format!("a policy can have up to {LARGEST_POLICY} bytes"),
        ));
    }
    let (mut length, mut depth) = (0, 0_usize);
    let mut letters = text.char_indices().peekable();
    while let Some((offset, letter)) = letters.next() {
        match letter {
            '"' => {
                while let Some((_, letter)) = letters.next().filter(|&(_, letter)| letter != '"') {
                    if letter == '\\' {
                        letters.next();
                    }
                }
            }
            '/' if letters.peek().is_some_and(|&(_, next)| next == '/') => {
                letters.find(|&(_, letter)| matches!(letter, '\n' | '\r'));
            }
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ';' => length = 0,
            _ => {}
        }
        length += usize::from(!letter.is_whitespace());
        if length > LONGEST_RULE || depth > DEEPEST {
            let limits = format!(
                "a rule can have up to {LONGEST_RULE} characters, nested {DEEPEST} deep; split this one"
            );
            return Err(Fault::at(text, Some(offset), limits));
        }
    }
    Ok(())
}
