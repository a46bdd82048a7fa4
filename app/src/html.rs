//! Views that only the server renders.

use leptos::{prelude::*, tachys::html::InertElement};

/// Like `view!`, but renders at once and gives an [`AnyView`] of the HTML. Use it for all that is not in an island.
///
/// For a view that is erased with `into_any`, or passed on as children, the compiler generates code to build, update,
/// stream and resolve each element in it. This needs only the code that writes a string.
///
/// The result is finished text, so `attr:` has no effect on a component that returns it.
macro_rules! html {
    ($($view:tt)*) => {
        $crate::html::render(::leptos::view! { $($view)* })
    };
}

pub(crate) fn render(view: impl RenderHtml) -> AnyView {
    InertElement::new(view.to_html()).into_any()
}
