//! JWT Key Configuration: the server's own keys, for signing tokens and for decrypting request objects.

mod cards;
mod delete;
mod encryption;
mod signing;

use leptos::prelude::*;

use crate::{
    console::{Route, paths},
    ui::{PageHeader, Tabs},
};

const ROTATE_SIGNING: &str = "/admin/keys/signing/rotate";
const ROTATE_ENCRYPTION: &str = "/admin/keys/encryption/rotate";
const DELETE: &str = "/admin/keys/delete";

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(paths::SIGNING_KEYS, signing::show),
        Route::post(paths::SIGNING_KEYS, signing::set_algorithm),
        Route::get(ROTATE_SIGNING, signing::confirm_rotation).admins_only(),
        Route::post(ROTATE_SIGNING, signing::rotate),
        Route::get(paths::TOKEN_ENCRYPTION, encryption::show),
        Route::post(paths::TOKEN_ENCRYPTION, encryption::save),
        Route::get(ROTATE_ENCRYPTION, encryption::confirm_rotation).admins_only(),
        Route::post(ROTATE_ENCRYPTION, encryption::rotate),
        Route::get(DELETE, delete::confirm).admins_only(),
        Route::post(DELETE, delete::submit),
    ]
}

#[component]
fn Header() -> impl IntoView {
    let tabs = [("Signing Keys", paths::SIGNING_KEYS), ("Token Encryption", paths::TOKEN_ENCRYPTION)];
    view! {
        <PageHeader title="JWT Key Configuration"
            description="Jargate's own keys. Their private halves are stored encrypted, and are never shown." />
        <Tabs label="JWT Key Configuration" tabs=tabs.map(|(label, path)| (label, path.to_owned())).into() />
    }
}
