//! The form that takes a configuration file.

use jargate_service::{ConfigDocument, ConfigError};
use leptos::prelude::*;

use crate::{
    console::{Page, PostedForm, may_hold_private_key, paths},
    ui::{
        Checkbox, FieldError, Form, FormActions, FormErrors, Glyph, Icon, PageHeader, Panel, TextArea, register_field,
    },
};

pub(super) const TEXT: &str = "configuration";
pub(super) const PRUNE: &str = "prune";
const FILE: &str = "file";
const ERRORS_SHOWN: usize = 100;
const PRIVATE_KEY: &str = "The file may hold a private key, so it is not shown again";

#[derive(Default)]
pub(super) struct ImportForm {
    pub(super) text: String,
    pub(super) prune: bool,
}

impl ImportForm {
    /// A chosen file takes the place of the pasted text, unless it cannot be read as text.
    pub(super) fn read(posted: &PostedForm) -> (Self, Option<ConfigError>) {
        let (text, error) = match posted.flag(FILE).then(|| ConfigDocument::decode(posted.bytes(FILE))) {
            Some(Ok(text)) => (text, None),
            other => (posted.text(TEXT), other.and_then(Result::err)),
        };
        (Self { text, prune: posted.flag(PRUNE) }, error)
    }
}

pub(super) fn page(mut form: ImportForm, errors: Vec<ConfigError>) -> Page {
    let mut messages: Vec<String> = errors.iter().take(ERRORS_SHOWN).map(ToString::to_string).collect();
    if errors.len() > ERRORS_SHOWN {
        messages.push(format!("There are {} more errors", errors.len() - ERRORS_SHOWN));
    }
    if !errors.is_empty() && may_hold_private_key(&form.text) {
        form.text.clear();
        messages.push(PRIVATE_KEY.to_owned());
    }
    let (ImportForm { text, prune }, errors) = (form, FormErrors::list(messages));
    Page::new("Import", move || {
        html! {
            <PageHeader title="Import"
                description="Makes this server match a configuration file. You see every change before it is applied.">
                <a class="button" href=paths::EXPORT><Icon glyph=Glyph::DOWNLOAD /> "Export everything"</a>
            </PageHeader>
            <Panel>
                <Form action=paths::IMPORT errors failure="Nothing was changed" multipart=true>
                    <div class="field">
                        <label class="label" for=FILE>"Choose a YAML or JSON file"</label>
                        <input type="file" id=FILE name=FILE accept=".yaml,.yml,.json" />
                        {register_field(FILE, "File").map(|message| html! { <FieldError field=FILE message /> })}
                    </div>
                    <TextArea name=TEXT label="Or paste it" value=text rows=14 mono=true
                        placeholder="web_clients:\n  - name: Shop\n    client_id: shop\n    …"
                        hint="A field that an entry leaves out gets its default. A secret that it leaves out stays." />
                    <Checkbox name=PRUNE label="Delete what the file leaves out" checked=prune
                        hint="Only of the kinds whose key the file has, such as web_clients." />
                    <FormActions submit="Show the changes" />
                </Form>
            </Panel>
        }
    })
}
