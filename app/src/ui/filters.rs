//! The filters of a list, which fold away on a phone.

use leptos::prelude::*;

use super::{ACTIVE_FILTERS_ID, Badge, Glyph, Icon, Tone};

/// The controls in `children`, within a form. A wide screen shows them as they are. A narrow one has them behind one
/// line, which names those that are set.
#[component]
pub fn FoldingFilters(
    /// The label of each filter and its value in words, which is empty if it is not set.
    values: Vec<(&'static str, String)>,
    children: Children,
) -> impl IntoView {
    let active = values.into_iter().filter(|(_, value)| !value.trim().is_empty()).map(|(label, value)| {
        html! { <Badge tone=Tone::Accent><span>{format!("{label}: {value}")}</span></Badge> }
    });
    html! {
        <details class="folding-filters">
            <summary>
                <span class="button"><Icon glyph=Glyph::CHEVRON_RIGHT /> "Filters"</span>
                <span class="active-filters" id=ACTIVE_FILTERS_ID>{active.collect_view()}</span>
            </summary>
            <div class="filter-fields">{children()}</div>
        </details>
    }
}

/// The label of the option that a filter has chosen, for [`FoldingFilters`]. An empty `value` is no choice.
pub fn chosen_label(options: &[(&str, &str)], value: &str) -> String {
    let chosen = options.iter().find(|(option, _)| !value.is_empty() && *option == value);
    chosen.map(|(_, label)| (*label).to_owned()).unwrap_or_default()
}
