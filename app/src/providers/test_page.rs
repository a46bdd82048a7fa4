//! The page with Test connection and Test sign-in.

use axum::{
    extract::Query,
    response::{IntoResponse, Redirect, Response},
};
use jargate_oauth::ProviderFault;
use jargate_service::{ConnectionReport, TestedUser};
use leptos::prelude::*;

use super::{connection::Connection, header::header, tested_user::Tested};
use crate::{
    console::{ConsoleSession, Id, Page, PageError, PostedForm, ProviderCallback, paths},
    ui::{Copyable, ForAdmins, Panel, Properties, Property, ResultNotice, Tone, WithTimes},
};

const TEST: &str = "test";
const SIGN_IN: &str = "sign-in";
const SIGN_IN_AS_ANOTHER: &str = "sign-in-as-another";

enum TestResult {
    Connection(Result<ConnectionReport, ProviderFault>),
    SignIn(Result<Box<TestedUser>, ProviderFault>),
}

/// Test sign-in comes back here, with the provider's response.
pub(super) async fn show(session: ConsoleSession, Query(query): Query<ProviderCallback>) -> Result<Page, PageError> {
    let Some(response) = query.response() else { return page(&session, &query.id, None).await };
    let tested = session.service.identity_providers().finish_test(session.admin()?, &query.id, &response).await?;
    page(&session, &query.id, Some(TestResult::SignIn(tested.map(Box::new)))).await
}

pub(super) async fn run(session: ConsoleSession, Id { id }: Id, posted: PostedForm) -> Result<Response, PageError> {
    let (providers, admin, test) = (session.service.identity_providers(), session.admin()?, posted.text(TEST));
    let result = if [SIGN_IN, SIGN_IN_AS_ANOTHER].contains(&test.as_str()) {
        match providers.begin_test(admin, &id, test == SIGN_IN_AS_ANOTHER).await? {
            Ok(url) => return Ok(Redirect::to(&url).into_response()),
            Err(fault) => TestResult::SignIn(Err(fault)),
        }
    } else {
        TestResult::Connection(providers.test_connection(admin, &id).await?)
    };
    Ok(page(&session, &id, Some(result)).await?.into_response())
}

async fn page(session: &ConsoleSession, id: &str, result: Option<TestResult>) -> Result<Page, PageError> {
    let provider = session.service.identity_providers().get(&session.actor, id).await?.settings;
    let (action, redirect_uri) =
        (paths::with_id(paths::TEST_PROVIDER, id), provider.redirect_uri(session.service.issuer()));
    let page = Page::new("Test identity provider", move || {
        let (header, issuer_uri) = (header("Test identity provider", &provider), provider.issuer_uri.clone());
        html! {
            {header}
            <Panel title="Try the saved settings" description="A test creates no user and signs nobody in to Jargate.">
                <Properties>
                    <Property term="Issuer URI"><Copyable value=issuer_uri what="issuer URI" /></Property>
                    <Property term="Redirect URI"><Copyable value=redirect_uri what="redirect URI" /></Property>
                </Properties>
                <ForAdmins>{buttons(action)}</ForAdmins>
            </Panel>
            {result.map(TestResult::view)}
        }
    });
    Ok(page.with_forms_to_providers())
}

fn buttons(action: String) -> AnyView {
    html! {
        <form class="cluster" method="post" action=action>
            <button class="button" name=TEST value="connection">"Test connection"</button>
            <button class="button primary" name=TEST value=SIGN_IN>"Test sign-in"</button>
            <button class="button quiet" name=TEST value=SIGN_IN_AS_ANOTHER>"Sign in as someone else"</button>
        </form>
    }
}

impl TestResult {
    fn view(self) -> AnyView {
        match self {
            Self::Connection(Ok(report)) => html! { <Connection report /> },
            Self::Connection(Err(fault)) => failure("The connection does not work", &fault),
            Self::SignIn(Ok(user)) => html! { <Tested user=*user /> },
            Self::SignIn(Err(fault)) => failure("The sign-in failed", &fault),
        }
    }
}

fn failure(title: &'static str, fault: &ProviderFault) -> AnyView {
    let (cause, reason) = (format!("{fault}."), fault.reason());
    let advice = fault.advice().map(|advice| html! { <p>{format!("{advice}.")}</p> });
    html! {
        <ResultNotice tone=Tone::Danger title>
            <p><WithTimes text=cause /></p> {advice} <p class="codes"><span>"Reason: " <code>{reason}</code></span></p>
        </ResultNotice>
    }
}
