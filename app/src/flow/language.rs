//! Chooses the language of the end-user pages.

/// A language that the end-user pages are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// `en`
    #[default]
    English,
    /// `nl`
    Dutch,
}

impl Language {
    pub(super) const ALL: [Self; 2] = [Self::English, Self::Dutch];

    /// The client's first supported `ui_locales` entry, else the browser's best `Accept-Language` one, else English.
    pub fn negotiate(ui_locales: Option<&str>, accept_language: Option<&str>) -> Self {
        ui_locales
            .and_then(|tags| tags.split(' ').find_map(Self::from_tag))
            .or_else(|| Self::most_preferred(accept_language?))
            .unwrap_or_default()
    }

    /// The BCP 47 tag.
    pub fn tag(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Dutch => "nl",
        }
    }

    fn from_tag(tag: &str) -> Option<Self> {
        let primary = tag.trim().split(['-', '_']).next()?;
        Self::ALL.into_iter().find(|language| primary.eq_ignore_ascii_case(language.tag()))
    }

    /// RFC 9110 section 12.5.4. Of equal weights the first wins.
    fn most_preferred(accept_language: &str) -> Option<Self> {
        let weighted = accept_language.split(',').filter_map(|entry| {
            let (tag, weight) = entry.split_once(';').unwrap_or((entry, "q=1"));
            let weight: f32 = weight.trim().strip_prefix("q=")?.parse().ok()?;
            (weight > 0.0).then_some((Self::from_tag(tag)?, weight))
        });
        weighted.min_by(|(_, first), (_, second)| second.total_cmp(first)).map(|(language, _)| language)
    }
}

#[cfg(test)]
mod tests {
    use super::Language::{self, Dutch, English};

    #[test]
    fn the_clients_first_supported_locale_wins() {
        assert_eq!(Language::negotiate(Some("fr NL-be en"), Some("en")), Dutch);
    }

    #[test]
    fn the_browsers_weights_decide_when_the_client_names_nothing_supported() {
        assert_eq!(Language::negotiate(Some("fr"), Some("de, en;q=0.5, nl-NL; q=0.8")), Dutch);
        assert_eq!(Language::negotiate(None, Some("nl, en")), Dutch);
        assert_eq!(Language::negotiate(None, Some("nl;q=0")), English);
    }

    #[test]
    fn nonsense_gives_english() {
        assert_eq!(Language::negotiate(Some(""), Some(";;q=,nl;q=NaN")), English);
    }
}
