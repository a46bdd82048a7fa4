//! Labelled controls. Each has its `name` as its id, and shows its own message from the form's errors.
//!
//! In a form that was posted before signing in, each shows what was posted rather than the value that it is given.

use jargate_service::MIN_PASSWORD_LENGTH;
use leptos::prelude::*;

use super::{FieldError, form::with_unsaved, register_field, textarea_html};

/// A one-line text input. `children` go beside it, such as a button.
#[component]
pub fn TextField(
    #[prop(into)] name: String,
    #[prop(into)] label: String,
    #[prop(optional, into)] value: String,
    #[prop(optional, into)] hint: Option<String>,
    /// The input's `type`.
    #[prop(default = "text")]
    kind: &'static str,
    #[prop(default = "off")] autocomplete: &'static str,
    #[prop(optional)] placeholder: Option<&'static str>,
    #[prop(optional)] inputmode: Option<&'static str>,
    /// Shown after the input, and read out with its label.
    #[prop(optional)]
    unit: Option<&'static str>,
    #[prop(optional)] required: bool,
    #[prop(optional)] readonly: bool,
    #[prop(optional)] autofocus: bool,
    /// A fixed-width font, for ids and URLs.
    #[prop(optional)]
    mono: bool,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let value = if readonly { value } else { unsaved_or(&name, value) };
    let messages = FieldMessages::new(&name, &label, hint);
    let control = html! {
        <div class="control-row">
            <input type=kind id=name.clone() name=name value=value class:mono=mono autocomplete=autocomplete
                autocapitalize="none" spellcheck="false" placeholder=placeholder inputmode=inputmode required=required
                readonly=readonly autofocus=autofocus aria-invalid=messages.invalid() aria-describedby=messages.ids() />
            {unit.map(|unit| html! { <label class="muted" for=messages.id.clone()>{unit}</label> })}
            {children.map(|beside| beside())}
        </div>
    };
    messages.field(label, control)
}

/// The `password` field of a form that sets one.
#[component]
pub fn NewPassword(label: &'static str) -> impl IntoView {
    html! {
        <TextField name="password" label kind="password" autocomplete="new-password" required=true
            hint=format!("At least {MIN_PASSWORD_LENGTH} characters.") />
    }
}

/// A value that the form carries, such as what a field held when the form was opened.
#[component]
pub fn Hidden(#[prop(into)] name: String, #[prop(into)] value: String) -> impl IntoView {
    let value = unsaved_or(&name, value);
    html! { <input type="hidden" name=name value=value /> }
}

fn unsaved_or(name: &str, value: String) -> String {
    with_unsaved(|unsaved| unsaved.value(name)).flatten().unwrap_or(value)
}

/// A text input of several lines.
#[component]
pub fn TextArea(
    #[prop(into)] name: String,
    #[prop(into)] label: String,
    #[prop(optional, into)] value: String,
    #[prop(optional, into)] hint: Option<String>,
    #[prop(default = 3)] rows: u8,
    #[prop(optional)] placeholder: Option<&'static str>,
    #[prop(optional)] mono: bool,
) -> impl IntoView {
    let (value, messages) = (unsaved_or(&name, value), FieldMessages::new(&name, &label, hint));
    let control = html! {
        <textarea id=name.clone() name=name rows=rows class:mono=mono spellcheck="false" placeholder=placeholder
            aria-invalid=messages.invalid() aria-describedby=messages.ids() inner_html=textarea_html(&value)></textarea>
    };
    messages.field(label, control)
}

/// A drop-down list of values and their labels.
#[component]
pub fn Select(
    #[prop(into)] name: String,
    #[prop(into)] label: String,
    #[prop(into)] value: String,
    options: Vec<(&'static str, &'static str)>,
    #[prop(optional, into)] hint: Option<String>,
) -> impl IntoView {
    let (value, messages) = (unsaved_or(&name, value), FieldMessages::new(&name, &label, hint));
    let control = html! {
        <select id=name.clone() name=name aria-invalid=messages.invalid() aria-describedby=messages.ids()>
            <Options value options />
        </select>
    };
    messages.field(label, control)
}

/// The entries of a `<select>`, with `value` selected.
#[component]
pub fn Options(#[prop(into)] value: String, options: Vec<(&'static str, &'static str)>) -> impl IntoView {
    let option = |(option, label)| html! { <option value=option selected={option == value}>{label}</option> };
    options.into_iter().map(option).collect_view().into_any()
}

/// A check box that stands alone. It posts `name=true` when ticked and nothing otherwise.
#[component]
pub fn Checkbox(
    #[prop(into)] name: String,
    #[prop(into)] label: String,
    checked: bool,
    #[prop(optional, into)] hint: Option<String>,
) -> impl IntoView {
    FieldMessages::new(&name, &label, hint).choice("checkbox", name, "true".to_owned(), label, checked)
}

/// A group of [`Choice`]s that share `name`.
#[component]
pub fn Choices(
    #[prop(into)] name: String,
    #[prop(into)] label: String,
    #[prop(optional, into)] hint: Option<String>,
    /// Side by side, for short labels.
    #[prop(optional)]
    inline: bool,
    children: Children,
) -> impl IntoView {
    let messages = FieldMessages::new(&name, &label, hint);
    let described_by = messages.ids();
    html! {
        <fieldset class="choices" id=name aria-describedby=described_by>
            <legend class="label">{label}</legend>
            <div class="field">
                <div class="choice-list" class:inline=inline>{children()}</div>
                {messages.view()}
            </div>
        </fieldset>
    }
}

/// A check box or radio button within [`Choices`]. Its id is `NAME-VALUE`.
#[component]
pub fn Choice(
    name: &'static str,
    #[prop(into)] value: String,
    #[prop(into)] label: String,
    checked: bool,
    #[prop(optional)] radio: bool,
    #[prop(optional, into)] hint: Option<String>,
) -> impl IntoView {
    let kind = if radio { "radio" } else { "checkbox" };
    FieldMessages::new(&format!("{name}-{value}"), &label, hint).choice(kind, name.to_owned(), value, label, checked)
}

/// The error and the hint under a control, and the attributes that tie them to it.
struct FieldMessages {
    id: String,
    error: Option<String>,
    hint: Option<String>,
}

impl FieldMessages {
    fn new(id: &str, label: &str, hint: Option<String>) -> Self {
        Self { id: id.to_owned(), error: register_field(id, label), hint }
    }

    fn invalid(&self) -> Option<&'static str> {
        self.error.is_some().then_some("true")
    }

    fn ids(&self) -> Option<String> {
        let shown = [("error", &self.error), ("hint", &self.hint)].into_iter().filter(|(_, text)| text.is_some());
        shown.map(|(kind, _)| format!("{}-{kind}", self.id)).reduce(|all, next| format!("{all} {next}"))
    }

    fn view(self) -> AnyView {
        let Self { id, error, hint } = self;
        let hint = hint.map(|hint| html! { <p class="hint" id=format!("{id}-hint")>{hint}</p> });
        (error.map(|message| html! { <FieldError field=id message /> }), hint).into_any()
    }

    fn field(self, label: String, control: AnyView) -> AnyView {
        let id = self.id.clone();
        html! { <div class="field"><label class="label" for=id>{label}</label> {control} {self.view()}</div> }
    }

    fn choice(self, kind: &'static str, name: String, value: String, label: String, checked: bool) -> AnyView {
        let checked = with_unsaved(|unsaved| unsaved.is_chosen(&name, &value)).unwrap_or(checked);
        let (id, invalid, described_by) = (self.id.clone(), self.invalid(), self.ids());
        html! {
            <div class="choice">
                <input type=kind id=id.clone() name=name value=value checked=checked aria-invalid=invalid
                    aria-describedby=described_by />
                <label for=id>{label}</label>
                {self.view()}
            </div>
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_cannot_leave_a_text_area() {
        let html = html! { <TextArea name="notes" label="Notes" value="</textarea><img src=x>&lt;" /> }.to_html();
        assert!(html.contains("&lt;/textarea>&lt;img src=x>&amp;lt;</textarea>"), "{html}");
    }
}
