//! All clients' last seven days, as a chart and as a table.

use jargate_service::{Readiness, Traffic};
use leptos::prelude::*;

use crate::ui::{Collapsible, Panel, Table, TrafficChart, format_number};

#[component]
pub(super) fn TrafficPanel(traffic: Readiness) -> impl IntoView {
    let rows = traffic.days.iter().map(|&(date, Traffic { signed, plain, refused })| {
        html! {
            <tr>
                <td>{date.strftime("%A %-d %b").to_string()}</td>
                <td data-label="Signed">{format_number(signed)}</td>
                <td data-label="Plain">{format_number(plain)}</td>
                <td data-label="Refused">{format_number(refused)}</td>
            </tr>
        }
    });
    let rows = rows.collect_view();
    html! {
        <Panel title="Authorization requests" description="Of all Web clients, over the last 7 days in UTC.">
            <TrafficChart traffic />
            <Collapsible summary="Show as a table">
                <Table label="Requests by day" columns=&["Day", "Signed", "Plain", "Refused"]>{rows}</Table>
            </Collapsible>
        </Panel>
    }
}
