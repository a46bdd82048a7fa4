//! Forms that the server validates and, when something is wrong, renders again.

use jargate_oauth::FieldErrors;
use leptos::{context::Provider, prelude::*};

use super::{ForAdmins, Glyph, Icon, LeaveWarning, Notice, SectionLinks, Tone, UnsavedForm, Viewer, may_write};

/// Why a form was refused. A [`Form`] lists the messages and each field finds its own.
#[derive(Clone, Debug, Default)]
pub struct FormErrors(Vec<Message>);

#[derive(Clone, Debug)]
struct Message {
    field: Option<String>,
    message: String,
}

impl FormErrors {
    /// One message about the form as a whole.
    pub fn general(message: impl Into<String>) -> Self {
        Self(vec![Message { field: None, message: message.into() }])
    }

    /// Whether there is a message about `field`.
    pub fn has(&self, field: &str) -> bool {
        self.of(field).is_some()
    }

    /// Several messages about the form as a whole.
    pub fn list(messages: Vec<String>) -> Self {
        Self(messages.into_iter().map(|message| Message { field: None, message }).collect())
    }

    fn of(&self, field: &str) -> Option<String> {
        self.0.iter().find(|error| error.field.as_deref() == Some(field)).map(|error| error.message.clone())
    }
}

impl From<FieldErrors> for FormErrors {
    fn from(errors: FieldErrors) -> Self {
        let error = |(field, message): (&str, &str)| Message { field: Some(field.into()), message: message.into() };
        Self(errors.iter().map(error).collect())
    }
}

#[derive(Clone)]
struct FormState {
    errors: FormErrors,
    unsaved: Option<UnsavedForm>,
    /// Whether it shows input that is not saved.
    has_input: bool,
    /// The id and label of each field so far.
    fields: ArcStoredValue<Vec<(String, String)>>,
    sections: ArcStoredValue<Vec<Section>>,
}

/// An entry of a [`LongForm`]'s index.
#[derive(Clone)]
struct Section {
    id: String,
    label: &'static str,
    /// How many fields the form has, up to the end of this section.
    end: usize,
    has_errors: bool,
}

impl FormState {
    /// The fields since the last section belong to this one.
    fn end_section(&self, id: String, label: &'static str) {
        let (fields, mut sections) = (self.fields.read_value(), self.sections.write_value());
        let start = sections.last().map_or(0, |last| last.end);
        let has_errors = fields.iter().skip(start).any(|(field, _)| self.errors.has(field));
        sections.push(Section { id, label, end: fields.len(), has_errors });
    }
}

/// Makes a control known to the [`Form`] around it, and returns what is wrong with it.
pub fn register_field(id: &str, label: &str) -> Option<String> {
    with_context(|form: &FormState| {
        form.fields.write_value().push((id.to_owned(), label.to_owned()));
        form.errors.of(id)
    })?
}

/// Reads what was posted to the [`Form`] around a control before signing in, if anything was.
pub(super) fn with_unsaved<T>(read: impl FnOnce(&UnsavedForm) -> T) -> Option<T> {
    with_context(|form: &FormState| form.unsaved.as_ref().map(read))?
}

/// A POST form. The server does all validating, so that every message looks and reads the same.
#[component]
pub fn Form(
    #[prop(into)] action: String,
    #[prop(optional)] mut errors: FormErrors,
    /// The heading of the error summary.
    #[prop(default = "Nothing was saved")]
    failure: &'static str,
    /// Whether an Operator, or someone who is not signed in, can use it too. Otherwise they see it disabled.
    #[prop(optional)]
    for_everyone: bool,
    /// Whether it has a file input.
    #[prop(optional)]
    multipart: bool,
    /// Whether it shows posted input that was not saved. One with errors always does.
    #[prop(optional)]
    has_input: bool,
    children: Children,
) -> impl IntoView {
    let disabled = !for_everyone && !may_write();
    let unsaved = with_context(|viewer: &Viewer| viewer.unsaved.clone()).flatten();
    let unsaved = unsaved.filter(|unsaved| !disabled && unsaved.belongs_to(&action));
    let omitted = unsaved.iter().flat_map(|unsaved| unsaved.omitted.clone());
    errors.0.extend(omitted.map(|(field, message)| Message { field: Some(field), message }));
    let restored = unsaved.is_some().then(|| html! { <RestoredNotice takes_focus=errors.0.is_empty() /> });
    let has_input = has_input || unsaved.is_some() || !errors.0.is_empty();
    let (fields, sections) = Default::default();
    let state = FormState { errors, unsaved, has_input, fields, sections };
    // The fields come first, because the summary needs their labels and their order.
    let fields = html! { <Provider value=state.clone()>{children()}</Provider> };
    let summary = (!state.errors.0.is_empty()).then(|| html! { <ErrorSummary title=failure state /> });
    html! {
        <form class="stack" method="post" action=action enctype=multipart.then_some("multipart/form-data") novalidate>
            {restored}
            {summary}
            <fieldset class="stack" role="none" disabled=disabled>{fields}</fieldset>
        </form>
    }
}

#[component]
fn RestoredNotice(takes_focus: bool) -> impl IntoView {
    html! {
        <div class="result-notice" role="status" tabindex="-1" autofocus=takes_focus>
            <Notice tone=Tone::Warning title="This form is not submitted yet">
                "Your session had ended. Your input is below: check it, and submit the form again."
            </Notice>
        </div>
    }
}

/// Takes the focus when the page loads, with no script, and links to each field.
#[component]
fn ErrorSummary(title: &'static str, state: FormState) -> impl IntoView {
    let (mut errors, fields) = (state.errors.0, state.fields.get_value());
    let place = |error: &Message| fields.iter().position(|(id, _)| error.field.as_ref() == Some(id));
    errors.sort_by_key(place);
    let entries = errors.into_iter().map(|error| match place(&error).and_then(|place| fields.get(place)) {
        Some((id, label)) => {
            html! { <li><a href=format!("#{id}")>{format!("{label}: {}", error.message)}</a></li> }
        }
        None => html! { <li>{error.message}</li> },
    });
    let entries = entries.collect_view();
    html! {
        <div class="error-summary" role="alert" tabindex="-1" autofocus>
            <Notice tone=Tone::Danger title><ul>{entries}</ul></Notice>
        </div>
    }
}

/// A titled group of fields in a [`LongForm`]. Render the fields in the order of the page.
#[component]
pub fn FormSection(
    title: &'static str,
    /// For the index, where the title is too long.
    #[prop(optional)]
    short_title: Option<&'static str>,
    #[prop(optional)] description: Option<&'static str>,
    children: Children,
) -> impl IntoView {
    let (label, fields) = (short_title.unwrap_or(title), html! { <div class="stack">{children()}</div> });
    let id = format!("section-{}", label.to_lowercase().replace([' ', '.'], "-"));
    with_context(|form: &FormState| form.end_section(id.clone(), label));
    html! {
        <section class="form-section" id=id>
            <header><h2>{title}</h2> {description.map(|text| html! { <p>{text}</p> })}</header>
            {fields}
        </section>
    }
}

/// The [`FormSection`]s in `children`, with an index and a Save button that stay in view.
#[component]
pub fn LongForm(class: &'static str, cancel: &'static str, children: Children) -> impl IntoView {
    // The sections come first, because the index lists those that have been rendered.
    let sections = html! { {children()} };
    html! {
        <div class="long-form">
            <SectionIndex />
            <div class=format!("panel {class}")>{sections} <FormActions submit="Save" cancel sticky=true /></div>
        </div>
    }
}

/// Links to the sections, with a mark on those that have errors.
#[component]
fn SectionIndex() -> impl IntoView {
    let link = |Section { id, label, has_errors, .. }| {
        let mark = has_errors.then(|| {
            html! { <Icon glyph=Glyph::CROSS_CIRCLE /> <span class="visually-hidden">" (has errors)"</span> }
        });
        html! { <a href=format!("#{id}") class:invalid=has_errors>{label} {mark}</a> }
    };
    let sections = with_context(|form: &FormState| form.sections.get_value()).unwrap_or_default();
    let links = sections.into_iter().map(link).collect_view();
    html! { <SectionLinks>{links}</SectionLinks> }
}

/// The submit button and Cancel, for Admins.
#[component]
pub fn FormActions(
    submit: &'static str,
    #[prop(optional, into)] cancel: Option<String>,
    /// For a long form: keeps them in view at the foot of its panel, and warns before leaving with unsaved changes.
    #[prop(optional)]
    sticky: bool,
) -> impl IntoView {
    let starts_unsaved = with_context(|form: &FormState| form.has_input).unwrap_or_default();
    html! {
        <ForAdmins>
            <div class="form-actions" class:sticky=sticky>
                <button class="button primary">{submit}</button>
                {cancel.map(|href| html! { <a class="button" href=href>"Cancel"</a> })}
                {sticky.then(|| html! { <LeaveWarning starts_unsaved /> })}
            </div>
        </ForAdmins>
    }
}

/// A single button that posts an empty form.
#[component]
pub fn PostButton(
    #[prop(into)] action: String,
    #[prop(default = "button")] class: &'static str,
    children: Children,
) -> impl IntoView {
    html! { <form method="post" action=action><button class=class>{children()}</button></form> }
}
