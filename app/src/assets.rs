//! The embedded files that pages link to.

/// Where the server publishes the embedded files. Each name holds a hash of the content.
#[derive(Clone, Copy, Debug)]
pub struct Assets {
    /// The URL of the console's stylesheet.
    pub console_stylesheet: &'static str,
    /// The URL of the stylesheet for sign-in, consent and error pages.
    pub flow_stylesheet: &'static str,
    /// The URL of the icon.
    pub favicon: &'static str,
    /// The `STEM` of `/assets/STEM.js` and `/assets/STEM_bg.wasm`, in a build with islands.
    pub islands: Option<&'static str>,
}
