//! A QR code as inline SVG, so that the secret in it is in no URL.

use leptos::prelude::*;
use qrcode::Color;

/// The light margin that scanners need, in modules.
const QUIET_ZONE: usize = 4;

/// Nothing, if `text` is too long for a QR code.
#[component]
pub(super) fn QrCode(text: String, label: &'static str) -> impl IntoView {
    let code = qrcode::QrCode::new(text).ok()?;
    let width = code.width();
    let dark = code.into_colors().into_iter().enumerate().filter(|(_, color)| *color == Color::Dark);
    let path: String =
        dark.map(|(at, _)| format!("M{} {}h1v1h-1z", at % width + QUIET_ZONE, at / width + QUIET_ZONE)).collect();
    let view_box = format!("0 0 {side} {side}", side = width + 2 * QUIET_ZONE);
    Some(html! { <svg class="qr-code" role="img" aria-label=label viewBox=view_box><path d=path></path></svg> })
}
