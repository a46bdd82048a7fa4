//! The evidence that a client signed a request.

use jargate_jose::{Jws, read_keys};
use jargate_oauth::Report;
use jargate_service::Evidence;
use jiff::Timestamp;
use leptos::prelude::*;

use crate::{
    console::paths,
    ui::{
        Checks, CodeBlock, Collapsible, Glyph, Icon, LabelledCode, LabelledJson, Panel, PanelActions, Properties,
        Property, ResultNotice, Time, Tone,
    },
};

const CHECK_WITH_JOSE: &str = r#"import { readFileSync } from 'node:fs';
import { decodeProtectedHeader, importJWK, jwtVerify } from 'jose';

const { signed_object, public_key, checked_at } = JSON.parse(readFileSync(process.argv[2]));
const key = await importJWK(public_key, decodeProtectedHeader(signed_object).alg);
const options = { currentDate: new Date(checked_at), clockTolerance: 60 };
console.log((await jwtVerify(signed_object, key, options)).payload);"#;

/// `verified` is the result of Verify again, once that has been asked for.
#[component]
pub(super) fn EvidencePanel(evidence: Evidence, verified: Option<Report>) -> impl IntoView {
    let (id, checked_at) = (evidence.event_identifier, evidence.checked_at);
    html! {
        <Panel title="Evidence"
            description="The exact request object, and a copy of the public key that verified it.">
            <PanelActions slot>
                <form method="get" action=paths::event(id)>
                    <button class="button" name="verify" value="true">
                        <Icon glyph=Glyph::SHIELD /> "Verify again"
                    </button>
                </form>
                <a class="button" href=paths::evidence(id)><Icon glyph=Glyph::DOWNLOAD /> "Download evidence"</a>
            </PanelActions>
            {verified.map(|report| html! { <Verified report checked_at /> })}
            <EvidenceContent evidence />
            <Collapsible summary="Check the download without Jargate">
                <p>
                    "Any JOSE library can verify " <code>"signed_object"</code> " with the JWK in "
                    <code>"public_key"</code> ", taking " <code>"checked_at"</code> " as the time. "
                    "With the npm package jose, save this as " <code>"check.mjs"</code> " and run "
                    <code>"node check.mjs FILE"</code> ":"
                </p>
                <CodeBlock code=CHECK_WITH_JOSE what="script" />
            </Collapsible>
        </Panel>
    }
}

#[component]
fn Verified(report: Report, checked_at: Timestamp) -> impl IntoView {
    let (tone, title, result) = if report.accepted {
        (Tone::Success, "Verified again", "The recorded key verifies this object")
    } else {
        (Tone::Danger, "This evidence does not verify", "A check fails")
    };
    html! {
        <ResultNotice tone title>
            {format!("{result} as of ")} <Time at=checked_at exact=true /> ", when the request arrived."
        </ResultNotice>
        <div class="framed"><Checks checks=report.checks /></div>
    }
}

#[component]
fn EvidenceContent(evidence: Evidence) -> impl IntoView {
    let Evidence { request_object, signed_object, public_key, .. } = evidence;
    let object = Jws::parse(&signed_object).ok();
    let header = object.as_ref().map(|object| html! { <LabelledJson label="Header" value=object.header().clone() /> });
    let claims = object.map(|object| html! { <LabelledJson label="Claims" value=object.claims().clone() /> });
    let was_encrypted = signed_object != request_object;
    let key = read_keys(public_key.to_string().as_bytes()).into_iter().flatten().next().map(|key| {
        let (kind, thumbprint) = (key.kind().to_string(), key.thumbprint().to_owned());
        html! {
            <Properties>
                <Property term="Verified with">{kind}</Property>
                <Property term="Key thumbprint"><code>{thumbprint}</code></Property>
            </Properties>
        }
    });
    html! {
        {key}
        <LabelledCode label="Request object" code=request_object />
        {was_encrypted.then(|| html! { <LabelledCode label="Decrypted object" code=signed_object /> })}
        <div class="columns report">
            <div class="stack">{header} <LabelledJson label="Public key" value=public_key /></div>
            {claims}
        </div>
    }
}
