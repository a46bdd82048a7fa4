//! The three steps of a test request: get a key, trust it, send.

use leptos::{
    html::{Input, Select},
    prelude::*,
    task::spawn_local,
};

use super::{
    algorithm::SigningAlgorithm,
    functions::{prepare_test_request, push_test_request, trust_test_key},
    private_key::PrivateKey,
    webcrypto::Signer,
};
use crate::ui::{CallResult, Glyph, Icon, Notice, Tone, WithTimes, call_result, chosen_file, read_file, use_hydrated};

const BROWSER_REFUSED: &str = "The browser could not do this with its Web Cryptography API";

/// `trust_period` is how long the server trusts a test key, in words.
#[island]
pub fn TestRequest(
    client_id: String,
    algorithms: Vec<SigningAlgorithm>,
    redirect_urls: Vec<String>,
    scope: String,
    trust_period: String,
) -> impl IntoView {
    let hydrated = use_hydrated();
    let test = Test { client_id: StoredValue::new(client_id), key: RwSignal::new(None) };
    let insecure = move || hydrated.get() && !window().is_secure_context();
    let explanation = || {
        view! {
            <Notice tone=Tone::Warning title="This browser cannot sign here">
                "Browsers offer cryptography only on https and on localhost."
            </Notice>
        }
    };
    view! {
        {move || insecure().then(explanation)}
        <fieldset class="panel" role="none" disabled=move || !hydrated.get() || insecure()>
            <KeyStep test algorithms />
            <TrustStep test trust_period />
            <SendStep test redirect_urls scope />
        </fieldset>
    }
}

#[derive(Clone, Copy)]
struct Test {
    client_id: StoredValue<String>,
    key: RwSignal<Option<TestKey>>,
}

#[derive(Clone)]
struct TestKey {
    signer: Signer,
    origin: Origin,
}

#[derive(Clone)]
enum Origin {
    /// Made here, and not trusted yet.
    Generated { public_jwk: String },
    /// Made here and trusted, as this sentence says.
    Trusted(String),
    /// The private half of one of the client's own keys.
    File,
}

#[component]
fn KeyStep(test: Test, algorithms: Vec<SigningAlgorithm>) -> impl IntoView {
    let (select, file_input) = (NodeRef::<Select>::new(), NodeRef::<Input>::new());
    let (outcome, set_outcome) = signal(None);
    let options = options(algorithms.iter().map(|algorithm| algorithm.name.clone()).collect());
    let algorithms = StoredValue::new(algorithms);
    let selected = move || {
        let name = select.get_untracked()?.value();
        algorithms.read_value().iter().find(|algorithm| algorithm.name == name).cloned()
    };
    let use_key = move |key: CallResult<TestKey>| {
        let ready = |key: &TestKey| format!("The key is ready and signs with {}.", key.signer.algorithm.name);
        set_outcome.set(Some(key.as_ref().map(ready).map_err(String::clone)));
        test.key.set(key.ok());
    };
    let generate = move |_| {
        let Some(algorithm) = selected() else { return };
        spawn_local(async move { use_key(generate(&algorithm).await) });
    };
    let pick = move |_| {
        let Some(file) = chosen_file(file_input) else { return };
        let candidates: Vec<_> = selected().into_iter().chain(algorithms.get_value()).collect();
        spawn_local(async move { use_key(import(&read_file(&file).await.unwrap_or_default(), &candidates).await) });
    };
    view! {
        <Step title="1. Get a key" description="The private key stays in this browser tab and is never sent anywhere.">
            <div class="field">
                <label class="label" for="algorithm">"Algorithm"</label>
                <div class="control-row short">
                    <select id="algorithm" node_ref=select>{options}</select>
                    <button type="button" class="button" on:click=generate>
                        <Icon glyph=Glyph::KEY /> "Make a key pair"
                    </button>
                </div>
            </div>
            <div class="field">
                <label class="label" for="private_key">"Or use a private key file"</label>
                <input type="file" id="private_key" aria-describedby="private_key-hint" node_ref=file_input
                    on:change=pick />
                <p class="hint" id="private_key-hint">"The private half of a key of this client, as PEM or JWK."</p>
            </div>
            <StepResult outcome />
        </Step>
    }
}

async fn generate(algorithm: &SigningAlgorithm) -> CallResult<TestKey> {
    let (signer, public_jwk) = Signer::generate(algorithm).await.map_err(|_| BROWSER_REFUSED)?;
    Ok(TestKey { signer, origin: Origin::Generated { public_jwk } })
}

/// A file does not say which algorithm it is for, so the first that the browser accepts is used.
async fn import(file: &[u8], algorithms: &[SigningAlgorithm]) -> CallResult<TestKey> {
    let key = PrivateKey::read(file)?;
    for algorithm in algorithms {
        if let Ok(signer) = Signer::import(&key, algorithm).await {
            return Ok(TestKey { signer, origin: Origin::File });
        }
    }
    Err("This is not a private key for any of the algorithms that this client allows".into())
}

#[component]
fn TrustStep(test: Test, trust_period: String) -> impl IntoView {
    let (failure, set_failure) = signal(None);
    let origin = move || test.key.get().map(|key| key.origin);
    let trust = move |_| {
        let Some(TestKey { signer, origin: Origin::Generated { public_jwk } }) = test.key.get() else { return };
        spawn_local(async move {
            let trusted = call_result(trust_test_key(test.client_id.get_value(), public_jwk).await);
            set_failure.set(trusted.as_ref().err().cloned());
            if let Ok(sentence) = trusted {
                test.key.set(Some(TestKey { signer, origin: Origin::Trusted(sentence) }));
            }
        });
    };
    let outcome = Signal::derive(move || match origin()? {
        Origin::Generated { .. } => failure.get().map(Err),
        Origin::Trusted(sentence) => Some(Ok(sentence)),
        Origin::File => Some(Ok("Not needed: the request is checked against the client's own keys.".to_owned())),
    });
    view! {
        <Step title="2. Trust it"
            description="A key made here is trusted only when you say so, and only for a short time.">
            <div>
                <button type="button" class="button" on:click=trust
                    disabled=move || !matches!(origin(), Some(Origin::Generated { .. }))>
                    <Icon glyph=Glyph::SHIELD /> {format!("Trust this key for {trust_period}")}
                </button>
            </div>
            <StepResult outcome />
        </Step>
    }
}

#[component]
fn SendStep(test: Test, redirect_urls: Vec<String>, scope: String) -> impl IntoView {
    let (redirect_input, scope_input) = (NodeRef::<Select>::new(), NodeRef::<Input>::new());
    let (sent, set_sent) = signal(None::<CallResult<String>>);
    let signer =
        move || test.key.get().filter(|key| !matches!(key.origin, Origin::Generated { .. })).map(|key| key.signer);
    let on_send = move |_| {
        let (Some(signer), Some(redirect), Some(scope)) = (signer(), redirect_input.get(), scope_input.get()) else {
            return;
        };
        spawn_local(async move {
            set_sent.set(Some(send(&signer, test.client_id.get_value(), redirect.value(), scope.value()).await));
        });
    };
    let outcome = Signal::derive(move || Some(sent.get()?.map(|_| "The request was opened in a new tab.".to_owned())));
    let sent_url = |url: String| {
        view! {
            <div class="code-block" id="authorization-url"><pre><code>{url.clone()}</code></pre></div>
            <p class="hint">"No new tab? " <a href=url target="_blank" rel="noopener">"Open the request"</a></p>
        }
    };
    view! {
        <Step title="3. Send" description="The real flow runs: sign in, consent, and arrive at the redirect URL.">
            <div class="field">
                <label class="label" for="redirect_uri">"Redirect URL"</label>
                <select id="redirect_uri" class="mono" node_ref=redirect_input>{options(redirect_urls)}</select>
            </div>
            <div class="field">
                <label class="label" for="scope">"Scope"</label>
                <input type="text" id="scope" class="mono" value=scope spellcheck="false" node_ref=scope_input />
            </div>
            <div>
                <button type="button" class="button primary" disabled=move || signer().is_none() on:click=on_send>
                    <Icon glyph=Glyph::SEND /> "Sign and send"
                </button>
            </div>
            <StepResult outcome />
            {move || sent.get().and_then(Result::ok).map(sent_url)}
        </Step>
    }
}

/// Opens the authorization URL, and returns it.
async fn send(signer: &Signer, client_id: String, redirect_uri: String, scope: String) -> CallResult<String> {
    let prepared = call_result(prepare_test_request(client_id.clone(), redirect_uri, scope).await)?;
    let mut object = signer.sign(&prepared.claims).await.map_err(|_| BROWSER_REFUSED)?;
    if let Some(recipient) = prepared.recipient {
        object = recipient.encrypt(&object).await.map_err(|_| BROWSER_REFUSED)?;
    }
    let query = if prepared.must_be_pushed {
        call_result(push_test_request(client_id, object).await)?
    } else {
        format!("request={object}")
    };
    let url = format!("{}&{query}", prepared.url);
    _ = window().open_with_url_and_target_and_features(&url, "_blank", "noopener");
    Ok(url)
}

#[component]
fn Step(title: &'static str, description: &'static str, children: Children) -> impl IntoView {
    view! {
        <section class="form-section">
            <header><h2>{title}</h2> <p>{description}</p></header>
            <div class="stack">{children()}</div>
        </section>
    }
}

#[component]
fn StepResult(#[prop(into)] outcome: Signal<Option<CallResult<String>>>) -> impl IntoView {
    let notice = |outcome: CallResult<String>| {
        let (tone, text) = outcome.map_or_else(|text| (Tone::Danger, text), |text| (Tone::Success, text));
        view! { <Notice tone><WithTimes text /></Notice> }
    };
    view! { <div class="live-region" aria-live="polite">{move || outcome.get().map(notice)}</div> }
}

fn options(values: Vec<String>) -> impl IntoView {
    values.into_iter().map(|value| view! { <option>{value}</option> }).collect_view()
}
