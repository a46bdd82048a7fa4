//! Line icons, drawn inline on a 24 by 24 grid.

use leptos::prelude::*;

/// The picture of an [`Icon`], as SVG path data. Constants let the WebAssembly keep only those that it uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glyph(&'static str);

impl Glyph {
    pub const ACTIVITY: Self = Self("M3 12h4l3-7 4 14 3-7h4");
    pub const ALERT: Self = Self("M12 4 2.5 20h19L12 4zM12 10v4.5M12 17.4v.1");
    pub const CHECK: Self = Self("m5 12.5 4.5 4.5L19 7.5");
    pub const CHECK_CIRCLE: Self = Self("M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM8.3 12.3l2.6 2.6 4.8-5.3");
    pub const CHEVRON_LEFT: Self = Self("m14.5 6-6 6 6 6");
    pub const CHEVRON_RIGHT: Self = Self("m9.5 6 6 6-6 6");
    pub const COPY: Self = Self(
        "M10 9h9a1 1 0 0 1 1 1v9a1 1 0 0 1-1 1h-9a1 1 0 0 1-1-1v-9a1 1 0 0 1 1-1zM5 15a1 1 0 0 1-1-1V5a1 1 0 0 1 1-1h9a1 1 0 0 1 1 1",
    );
    pub const CROSS_CIRCLE: Self = Self("M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM9.2 9.2l5.6 5.6M14.8 9.2l-5.6 5.6");
    pub const DOWNLOAD: Self = Self("M12 4v11M7.5 10.5 12 15l4.5-4.5M4 17v3h16v-3");
    pub const EDIT: Self = Self("m4 20 1-4.5L16.5 4 20 7.5 8.5 19 4 20zM14 6.5l3.5 3.5");
    pub const GRID: Self = Self("M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z");
    pub const INFO: Self = Self("M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 11v5.5M12 7.7v.1");
    pub const KEY: Self = Self("M7.5 12a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.8 13.2 20 4M17 7l3 3M14 10l2 2");
    pub const LOCK: Self =
        Self("M6 11h12a1 1 0 0 1 1 1v8a1 1 0 0 1-1 1H6a1 1 0 0 1-1-1v-8a1 1 0 0 1 1-1zM8 11V7.5a4 4 0 0 1 8 0V11");
    pub const MENU: Self = Self("M4 7h16M4 12h16M4 17h16");
    pub const MINUS_CIRCLE: Self = Self("M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM8.5 12h7");
    pub const MORE: Self = Self(
        "M5 11a1 1 0 1 0 0 2 1 1 0 0 0 0-2zM12 11a1 1 0 1 0 0 2 1 1 0 0 0 0-2zM19 11a1 1 0 1 0 0 2 1 1 0 0 0 0-2z",
    );
    pub const PLUS: Self = Self("M12 5v14M5 12h14");
    pub const REFRESH: Self = Self("M20 12a8 8 0 1 1-2.6-5.9L20 8.5M20 4v4.5h-4.5");
    pub const SEARCH: Self = Self("M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.3 15.3 20 20");
    pub const SEND: Self = Self("M21 3 3 10.5l7.5 3 3 7.5L21 3zM10.5 13.5 21 3");
    pub const SHIELD: Self = Self("M12 3 4.5 6v6c0 4.5 3.2 7.6 7.5 9 4.3-1.4 7.5-4.5 7.5-9V6L12 3z");
    pub const SIGN_IN: Self = Self("M14 4h5a1 1 0 0 1 1 1v14a1 1 0 0 1-1 1h-5M3.5 12H15M10.5 7.5 15 12l-4.5 4.5");
    pub const TAG: Self = Self("M3.5 3.5h8l9.5 9.5-8 8-9.5-9.5v-8zM8 8v.1");
    pub const TERMINAL: Self = Self("m4.5 7 5 5-5 5M12.5 18h7");
    pub const TRASH: Self = Self("M4 7h16M9.5 7V4h5v3M6 7l1 13h10l1-13M10 11v5M14 11v5");
    pub const UPLOAD: Self = Self("M12 15V4M7.5 8.5 12 4l4.5 4.5M4 17v3h16v-3");
    pub const USERS: Self = Self(
        "M9 4a3.7 3.7 0 1 0 0 7.4A3.7 3.7 0 0 0 9 4zM2.5 20c.5-3.4 3-5 6.5-5s6 1.6 6.5 5M16.5 4.5a3.6 3.6 0 0 1 0 6.4M18.5 15.5c1.7.8 2.7 2.3 3 4.5",
    );
    pub const WINDOW: Self =
        Self("M5 4.5h14a2 2 0 0 1 2 2v11a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2v-11a2 2 0 0 1 2-2zM3 9.5h18");
}

/// A decorative icon. The text beside it, or its button's label, carries the meaning.
#[component]
pub fn Icon(glyph: Glyph) -> impl IntoView {
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=glyph.0 /></svg> }
}
