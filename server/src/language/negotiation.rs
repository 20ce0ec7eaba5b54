//! Which of our languages a browser asks for.

use super::Language;

impl Language {
    /// The best liked in an `Accept-Language` header (RFC 9110, section 12.5.4). A range falls back
    /// to its shorter forms, so `es-MX` finds `es`.
    pub fn accepted(header: &str) -> Option<Self> {
        let mut best: Option<(Self, f32)> = None;
        for (language, weight) in header.split(',').filter_map(weighted) {
            if weight > best.map_or(0.0, |(_, highest)| highest) {
                best = Some((language, weight));
            }
        }
        best.map(|(language, _)| language)
    }
}

fn weighted(item: &str) -> Option<(Language, f32)> {
    let (range, weight) = item.split_once(';').unwrap_or((item, "q=1"));
    let weight: f32 = weight.trim().strip_prefix(['q', 'Q'])?.strip_prefix('=')?.parse().ok()?;
    let mut forms = std::iter::successors(Some(range.trim()), |range| {
        range.rsplit_once('-').map(|(shorter, _)| shorter)
    });
    Some((forms.find_map(Language::tagged)?, weight)).filter(|_| weight <= 1.0)
}

#[cfg(test)]
mod tests {
    use super::Language::{self, *};

    #[test]
    fn the_best_liked_language_that_we_have_is_chosen() {
        for (header, wanted) in [
            ("es", Some(Spanish)),
            ("ES-mx", Some(Spanish)),
            ("es-419,es;q=0.9,en;q=0.8", Some(Spanish)),
            ("en-GB, es", Some(English)),
            ("en;q=0.4, es ; Q=0.5", Some(Spanish)),
            ("ca, fr;q=0.9, es;q=0.1, *;q=0.05", Some(Spanish)),
            ("es;q=0", None),
            ("est, eso-ES, *", None),
            ("es;q=NaN, es;q=inf, es;q=-1, es;q=, es;", None),
            ("", None),
        ] {
            assert_eq!(Language::accepted(header), wanted, "{header}");
        }
    }
}
