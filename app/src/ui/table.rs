//! Lists: the table, the menu of a row, and the search box above it.

use std::sync::atomic::{AtomicU64, Ordering};

use leptos::prelude::*;

use super::{Glyph, Icon, RESULTS_ID};

/// A table whose `children` are its rows.
///
/// On a phone each row becomes a card. Give every cell but the first a `data-label`, which is shown beside it.
#[component]
pub fn Table(
    /// The table's name for screen readers.
    label: &'static str,
    columns: &'static [&'static str],
    #[prop(optional)] id: Option<&'static str>,
    /// Whether each row ends with a [`RowMenu`].
    #[prop(optional)]
    menus: bool,
    children: Children,
) -> impl IntoView {
    let headings = columns.iter().map(|column| html! { <th scope="col">{*column}</th> });
    let menus = menus.then(|| html! { <th scope="col"><span class="visually-hidden">"Actions"</span></th> });
    html! {
        <table class="table" id=id aria-label=label>
            <thead><tr>{headings.collect_view()} {menus}</tr></thead>
            <tbody>{children()}</tbody>
        </table>
    }
}

/// The last cell of a row: a button that opens [`MenuLink`]s and [`MenuPost`]s. As a popover it needs no script.
#[component]
pub fn RowMenu(
    /// The row's name, for screen readers.
    #[prop(into)]
    name: String,
    children: Children,
) -> impl IntoView {
    static NEXT_ID: AtomicU64 = AtomicU64::new(0);
    let id = format!("menu-{}", NEXT_ID.fetch_add(1, Ordering::Relaxed));
    html! {
        <td class="row-actions">
            <button type="button" class="button quiet square" popovertarget=id.clone()
                aria-label=format!("Actions for {name}")>
                <Icon glyph=Glyph::MORE />
            </button>
            <div class="menu" id=id popover="auto">{children()}</div>
        </td>
    }
}

/// A menu entry that leads to a page.
#[component]
pub fn MenuLink(
    #[prop(into)] href: String,
    glyph: Glyph,
    #[prop(optional)] danger: bool,
    children: Children,
) -> impl IntoView {
    html! { <a class="menu-item" class:danger=danger href=href><Icon glyph /> {children()}</a> }
}

/// A menu entry that posts an empty form.
#[component]
pub fn MenuPost(#[prop(into)] action: String, glyph: Glyph, children: Children) -> impl IntoView {
    html! { <form method="post" action=action><button class="menu-item"><Icon glyph /> {children()}</button></form> }
}

/// The text box of a `LiveSearch`.
#[component]
pub fn SearchBox(name: &'static str, label: &'static str, placeholder: &'static str, value: String) -> impl IntoView {
    html! {
        <div class="search">
            <Icon glyph=Glyph::SEARCH />
            <input type="search" name=name value=value aria-label=label placeholder=placeholder autocomplete="off" />
        </div>
    }
}

/// The panel that a `LiveSearch` refreshes: a table and its pager, or an empty state.
#[component]
pub fn Results(children: Children) -> impl IntoView {
    html! { <div class="panel" id=RESULTS_ID>{children()}</div> }
}
