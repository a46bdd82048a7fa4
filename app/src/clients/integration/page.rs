//! The guide as a tab of the client's page.

use jargate_oauth::RequiredClaim;
use leptos::prelude::*;

use super::{
    facts::{Fact, FactValue},
    guide::{CLAIMS_DESCRIPTION, CLAIMS_TITLE, DISABLED, Guide, Library},
    markdown::markdown,
    setup::Setup,
    snippet::Snippet,
};
use crate::{
    clients::header::header,
    console::{ConsoleSession, Id, Page, PageError, paths},
    ui::{CodeBlock, CopyButton, Copyable, Glyph, Icon, Notice, Panel, Properties, Property, Table, Tone},
};

const TITLE: &str = "Web client integration";

pub async fn show(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let setup = Setup::load(&session, &id).await?;
    Ok(Page::new(TITLE, move || {
        let (guide, client) = (Guide::of(&setup), &setup.client);
        let text = markdown(client, &guide);
        let Guide { groups, claims, libraries } = guide;
        html! {
            {header(TITLE, client)}
            {(!client.enabled).then(|| html! { <Notice tone=Tone::Warning>{DISABLED}</Notice> })}
            <div class="integration-intro">
                <p>"Send this to the client's developers. It follows the saved settings, and holds no secret."</p>
                <div class="cluster">
                    <CopyButton text what="everything".to_owned() label="Copy everything".to_owned() />
                    <a class="button primary" href=paths::with_id(paths::DOWNLOAD_CLIENT_INTEGRATION, &id)>
                        <Icon glyph=Glyph::DOWNLOAD /> "Download"
                    </a>
                </div>
            </div>
            <div class="panel integration-facts">{groups.map(group)}</div>
            {(!claims.is_empty()).then(|| claims_panel(claims))}
            {libraries.map(library)}
        }
    }))
}

fn group((title, facts): (&'static str, Vec<Fact>)) -> AnyView {
    let properties = facts.into_iter().map(property).collect_view();
    html! { <section><h2>{title}</h2> <Properties>{properties}</Properties></section> }
}

fn property(Fact { term, value }: Fact) -> AnyView {
    let value = match value {
        FactValue::Literals(values) => {
            let copyable = |value: String| html! { <div><Copyable value what=term.clone() /></div> };
            values.into_iter().map(copyable).collect_view().into_any()
        }
        FactValue::Words(words) => words.into_any(),
    };
    html! { <Property term>{value}</Property> }
}

fn claims_panel(claims: Vec<RequiredClaim>) -> AnyView {
    let row = |RequiredClaim { name, example, rule }| {
        html! {
            <tr>
                <td class="nowrap"><code>{name}</code></td>
                <td data-label="Value">{rule}</td>
                <td data-label="Example"><code>{example.to_string()}</code></td>
            </tr>
        }
    };
    let rows = claims.into_iter().map(row).collect_view();
    html! {
        <Panel title=CLAIMS_TITLE description=CLAIMS_DESCRIPTION flush=true>
            <Table label=CLAIMS_TITLE id="claims" columns=&["Claim", "Value", "Example"]>{rows}</Table>
        </Panel>
    }
}

fn library(Library { name, description, snippet, .. }: Library) -> AnyView {
    let content = match snippet {
        Err(reason) => html! { <Notice title="There is no snippet for this client">{reason}</Notice> },
        Ok(Snippet { code, variables, note }) => html! {
            {note.map(|note| html! { <Notice tone=Tone::Warning>{note}</Notice> })}
            {(!variables.is_empty()).then(|| environment(variables))}
            <CodeBlock code what=format!("the {name} snippet") id=name />
        },
    };
    html! { <Panel title=name description>{content}</Panel> }
}

fn environment(variables: Vec<(&'static str, String)>) -> AnyView {
    let variable = |(term, content): (&'static str, String)| html! { <Property term>{content}</Property> };
    let variables = variables.into_iter().map(variable).collect_view();
    html! { <div class="field variables"><h3>"Environment variables"</h3> <Properties>{variables}</Properties></div> }
}
