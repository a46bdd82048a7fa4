//! A page that is rendered once, with gaps for the few texts that differ between visitors.

/// A character that no fixed part of a page has.
const GAP: &str = "\0";

/// The fixed parts around `GAPS` gaps.
#[derive(Clone, Debug)]
pub(super) struct Template<const GAPS: usize> {
    parts: Vec<String>,
}

impl<const GAPS: usize> Template<GAPS> {
    /// `render` must show each text once, in the order given, as content or as the value of an attribute.
    pub(super) fn new(render: impl FnOnce([String; GAPS]) -> String) -> Option<Self> {
        let parts: Vec<String> = render([GAP; GAPS].map(String::from)).split(GAP).map(String::from).collect();
        (parts.len() == GAPS + 1).then_some(Self { parts })
    }

    /// The page with these texts. Escaping is left to Leptos alone, so there is none if a text needs it.
    pub(super) fn fill(&self, texts: [&str; GAPS]) -> Option<String> {
        let is_markup = |text: &str| ['<', '>', '&', '"'].into_iter().any(|markup| text.contains(markup));
        if texts.into_iter().any(is_markup) {
            return None;
        }
        let pieces =
            self.parts.iter().zip(texts.into_iter().chain([""])).flat_map(|(part, text)| [part.as_str(), text]);
        Some(pieces.collect::<Vec<_>>().concat())
    }
}
