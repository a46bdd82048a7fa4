//! The plain public keys of the client form: their cards, and the ways to add one.
//!
//! Every button is a submit button that the server understands. The island handles it without a page load.

use std::time::Duration;

use base64::{Engine, prelude::BASE64_STANDARD};
use leptos::{
    ev::{DragEvent, MouseEvent},
    html::{Input, Textarea},
    prelude::*,
    task::spawn_local,
};

use super::{card::KeyCard, functions::add_keys, info::KeyInfo};
use crate::{
    clients::intent::{Intent, IntentButton},
    ui::{
        Badge, FieldError, Glyph, Icon, Notice, Tone, announce_form_change, call_result, chosen_file, read_file,
        textarea_html,
    },
};

/// The field that messages about plain keys belong to, and so the id of the file input.
pub const KEY_FILE: &str = "public_jwk";
pub const PASTED_KEY: &str = "pasted_key";
pub const STAGED_KEY: &str = "staged_key";

const TYPING_PAUSE: Duration = Duration::from_millis(200);

/// `saved` are the keys that the client has, and `staged` those that it will have once the form is saved.
#[island]
pub fn KeyEditor(
    client_id: Option<String>,
    saved: Vec<KeyInfo>,
    staged: Vec<KeyInfo>,
    pasted: String,
    error: Option<String>,
    max_file_bytes: usize,
    editable: bool,
) -> impl IntoView {
    let editor = Editor {
        client_id: StoredValue::new(client_id),
        saved: StoredValue::new(saved),
        staged: RwSignal::new(staged),
        error: RwSignal::new(error),
        file_input: NodeRef::new(),
        paste_input: NodeRef::new(),
        max_file_bytes,
    };
    Effect::new(move || {
        editor.staged.track();
        announce_form_change();
    });
    view! {
        <div class="key-list stack tight" aria-live="polite">
            <ul class="key-cards">{move || editor.cards(editable)}</ul>
            {move || editor.removals()}
        </div>
        {editable.then(|| view! { <KeyInputs editor pasted /> })}
    }
}

#[component]
fn KeyInputs(editor: Editor, pasted: String) -> impl IntoView {
    let Editor { error, file_input, paste_input, .. } = editor;
    let (dragging, set_dragging) = signal(false);
    let hover = move |event: DragEvent| {
        event.prevent_default();
        set_dragging.set(true);
    };
    let drop = move |event: DragEvent| {
        event.prevent_default();
        set_dragging.set(false);
        if let (Some(input), Some(dropped)) = (file_input.get(), event.data_transfer()) {
            input.set_files(dropped.files().as_ref());
            editor.add_file();
        }
    };
    // A file may have been chosen, or a key pasted, while the WebAssembly was loading.
    Effect::new(move || {
        editor.add_file();
        editor.add_pasted();
    });
    view! {
        <div class="field">
            <label class="label" for=KEY_FILE>"Public key file"</label>
            <div class="dropzone" class:dragging=dragging on:dragover=hover on:drop=drop
                on:dragleave=move |_| set_dragging.set(false)>
                <input type="file" id=KEY_FILE name=KEY_FILE node_ref=file_input on:change=move |_| editor.add_file()
                    aria-invalid=move || error.read().is_some().then_some("true")
                    aria-describedby=format!("{KEY_FILE}-error {KEY_FILE}-hint") />
                <p class="hint" id=format!("{KEY_FILE}-hint")>
                    <span class="needs-islands">"Or drop a file here. "</span>
                    "PEM, DER, X.509 certificate, JWK, JWK Set or OpenSSH. RSA of 2048 to 4096 bits, or EC on P-256, \
                     P-384 or P-521."
                </p>
            </div>
            <div class="live-region" aria-live="assertive">
                {move || error.get().map(|message| view! { <FieldError field=KEY_FILE message /> })}
            </div>
        </div>
        <div class="field">
            <label class="label" for=PASTED_KEY>"Or paste a key"</label>
            <textarea id=PASTED_KEY name=PASTED_KEY class="mono" rows="3" spellcheck="false" autocomplete="off"
                placeholder="-----BEGIN PUBLIC KEY-----" node_ref=paste_input on:input=move |_| editor.add_pasted()
                inner_html=textarea_html(&pasted)></textarea>
        </div>
        <div class="without-islands">
            <IntentButton intent=Intent::AddKey><Icon glyph=Glyph::PLUS /> "Add key"</IntentButton>
        </div>
    }
}

#[derive(Clone, Copy)]
struct Editor {
    client_id: StoredValue<Option<String>>,
    saved: StoredValue<Vec<KeyInfo>>,
    staged: RwSignal<Vec<KeyInfo>>,
    error: RwSignal<Option<String>>,
    file_input: NodeRef<Input>,
    paste_input: NodeRef<Textarea>,
    max_file_bytes: usize,
}

impl Editor {
    fn cards(self, editable: bool) -> impl IntoView {
        let card = move |(index, key): (usize, KeyInfo)| {
            let is_new = !self.saved.read_value().iter().any(|saved| saved.stored == key.stored);
            let (stored, name) = (key.stored.clone(), format!(" {} key {}", key.kind, key.thumbprint));
            let remove = move |event: MouseEvent| {
                self.intercept(&event);
                self.staged.update(|staged| _ = staged.remove(index));
            };
            view! {
                <KeyCard key>
                    <input type="hidden" name=STAGED_KEY value=stored />
                    {is_new.then(|| view! { <Badge tone=Tone::Accent>"Not saved yet"</Badge> })}
                    {editable.then(|| view! {
                        <IntentButton intent=Intent::RemoveKey(index) class="button quiet small" on:click=remove>
                            "Remove" <span class="visually-hidden">{name}</span>
                        </IntentButton>
                    })}
                </KeyCard>
            }
        };
        self.staged.get().into_iter().enumerate().map(card).collect_view()
    }

    /// A warning for each saved key that is no longer staged.
    fn removals(self) -> impl IntoView {
        let warning = move |(index, key): (usize, KeyInfo)| {
            let title = format!("Saving removes this {} key", key.kind);
            let thumbprint = key.thumbprint.clone();
            let last_use = match &key.last_use {
                Some(when) => format!("It last verified a request {when}."),
                None => "It has never verified a request.".to_owned(),
            };
            let restore = move |event: MouseEvent| {
                self.intercept(&event);
                self.staged.write().push(key.clone());
            };
            view! {
                <Notice tone=Tone::Warning title>
                    <p><code>{thumbprint}</code></p>
                    {last_use} " "
                    <IntentButton intent=Intent::RestoreKey(index) class="link" on:click=restore>
                        "Keep it"
                    </IntentButton>
                </Notice>
            }
        };
        let staged = self.staged.read();
        let is_removed = |(_, key): &(usize, KeyInfo)| staged.iter().all(|staged| staged.stored != key.stored);
        self.saved.get_value().into_iter().enumerate().filter(is_removed).map(warning).collect_view()
    }

    /// Handles a click in the browser. Its button is about to be removed, so the focus moves to the file input.
    fn intercept(self, event: &MouseEvent) {
        event.prevent_default();
        self.file_input.get().map(|input| input.focus());
    }

    fn add_file(self) {
        let Some(file) = chosen_file(self.file_input) else { return };
        if file.size() > self.max_file_bytes as f64 {
            // Left in place, it could push the whole form over the server's limit on bodies.
            self.clear_inputs();
            let limit = self.max_file_bytes / 1024;
            return self.error.set(Some(format!("The file is larger than {limit} KiB; choose the public key alone")));
        }
        spawn_local(async move {
            match read_file(&file).await {
                Some(content) => self.add(&content).await,
                None => self.error.set(Some("The file could not be read; choose it again".into())),
            }
        });
    }

    fn add_pasted(self) {
        let pasted = move || self.paste_input.get_untracked().map(|input| input.value()).unwrap_or_default();
        let text = pasted();
        let add_unless_edited = async move {
            if text == pasted() && !text.trim().is_empty() {
                self.add(text.as_bytes()).await;
            }
        };
        set_timeout(move || spawn_local(add_unless_edited), TYPING_PAUSE);
    }

    /// A refused key stays in its input, so that saving anyway is refused for the same reason.
    async fn add(self, content: &[u8]) {
        let outcome = loop {
            let before = self.staged.get_untracked();
            let staged = before.iter().map(|key| key.stored.clone()).collect();
            let outcome = add_keys(self.client_id.get_value(), staged, BASE64_STANDARD.encode(content)).await;
            // The answer replaces all cards, so it is no good if one came or went meanwhile.
            if self.staged.read_untracked() == before {
                break outcome;
            }
        };
        match call_result(outcome) {
            Ok(keys) => {
                self.clear_inputs();
                self.staged.set(keys);
                self.error.set(None);
            }
            Err(message) => self.error.set(Some(message)),
        }
    }

    fn clear_inputs(self) {
        if let (Some(file), Some(paste)) = (self.file_input.get_untracked(), self.paste_input.get_untracked()) {
            file.set_value("");
            paste.set_value("");
        }
    }
}
