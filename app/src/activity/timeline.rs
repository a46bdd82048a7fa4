//! One sign-in, from its request to its tokens.

use jargate_service::{Event, Timeline};
use jiff::Timestamp;
use leptos::prelude::*;

use super::{
    names::Names,
    steps::{Step, missing_after, steps},
};
use crate::{
    console::{ConsoleSession, Id, Page, PageError, paths},
    ui::{Copyable, Glyph, Icon, Notice, PageHeader, Panel, Properties, Property, Time, WithTimes, elapsed},
};

const TITLE: &str = "Sign-in timeline";

pub(super) async fn show(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let timeline = session.service.activity().timeline(&session.actor, &id).await?;
    let Timeline { transaction_id, events, has_more, .. } = timeline;
    let names = Names::of(&session, &events).await?;
    Ok(Page::new(TITLE, move || {
        let lacks_start = events.iter().all(|event| event.event_identifier != transaction_id);
        let start = lacks_start.then(|| {
            html! { <Notice>"The log no longer has the request that started this sign-in."</Notice> }
        });
        let end = if has_more {
            Some(format!("These are the first {} events. View activity shows the later ones.", events.len()))
        } else {
            events.last().and_then(|last| missing_after(last.event_type)).map(str::to_owned)
        };
        let (all, id) = (paths::transaction_events(transaction_id), transaction_id.to_string());
        html! {
            <PageHeader title=TITLE back=("Activity", paths::ACTIVITY)>
                <a class="button" href=all><Icon glyph=Glyph::ACTIVITY /> "View activity"</a>
            </PageHeader>
            <Panel>
                <Properties>
                    {names.properties()}
                    <Property term="Transaction"><Copyable value=id what="transaction ID" /></Property>
                </Properties>
            </Panel>
            <Panel title="Steps">{start} <Steps events /> {end.map(|end| html! { <Notice>{end}</Notice> })}</Panel>
        }
    }))
}

#[component]
fn Steps(events: Vec<Event>) -> impl IntoView {
    let mut previous = None;
    let steps = steps(&events).into_iter().map(|step| {
        let previous = previous.replace((step.event, step.at));
        let after = previous.filter(|(event, _)| *event != step.event).map(|(_, at)| at);
        step_item(step, after)
    });
    html! { <ol class="timeline">{steps.collect_view()}</ol> }
}

/// `after` is the time of the step before it.
fn step_item(Step { title, tone, at, event, notes, reason }: Step, after: Option<Timestamp>) -> AnyView {
    let notes = notes.into_iter().map(|text| html! { <p class="hint"><WithTimes text /></p> }).collect_view();
    let gap = after.map(|before| html! { <p class="gap">{format!("{} later", elapsed(before, at))}</p> });
    html! {
        <li class=tone.class()>
            <Icon glyph=tone.glyph() />
            <div>
                <a class="row-link" href=paths::event(event)>{title}</a>
                {notes}
                {reason.map(|reason| html! { <code class="muted">{reason}</code> })}
            </div>
            <div class="when">{gap} <Time at exact=true /></div>
        </li>
    }
}
