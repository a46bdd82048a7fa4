//! Showing what `jargate config apply` does. Colours and progress are for a terminal only.

use std::io::{self, BufWriter, IsTerminal, Write};

use clap::builder::styling::{AnsiColor, Style};
use jargate_service::{ConfigAction, ConfigDiff, DiffLine, Progress};

use super::output::Result;

const CLEAR_LINE: &str = "\r\x1b[K";
const CLIENTS_PER_UPDATE: usize = 50;

pub(super) fn print_diff(diff: &ConfigDiff, dry_run: bool) -> Result {
    let has_colour = io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let if_colour = |style: Style| if has_colour { style } else { Style::new() };
    let mut out = BufWriter::new(io::stdout().lock());
    for change in &diff.changes {
        for line in change.lines() {
            let style = if_colour(style_of(&line));
            writeln!(out, "{style}{line}{style:#}")?;
        }
        writeln!(out)?;
    }
    let style = if_colour(AnsiColor::Yellow.on_default().bold());
    for warning in &diff.warnings {
        writeln!(out, "{style}warning:{style:#} {warning}")?;
    }
    match (diff.changes.is_empty(), dry_run) {
        (true, _) => writeln!(out, "No changes: the server matches the file."),
        (false, true) => writeln!(out, "Dry run: {}. Nothing was changed.", diff.summary(false)),
        (false, false) => writeln!(out, "Applied: {}.", diff.summary(true)),
    }?;
    Ok(out.flush()?)
}

fn style_of(line: &DiffLine) -> Style {
    let colour = match line.action {
        ConfigAction::Create => AnsiColor::Green,
        ConfigAction::Update => AnsiColor::Yellow,
        ConfigAction::Delete => AnsiColor::Red,
    };
    if line.depth == 0 { colour.on_default().bold() } else { colour.on_default() }
}

pub(super) fn show_progress(progress: Progress) {
    let (verb, done, total) = match progress {
        Progress::Validating { done, total } => ("Validating", done, total),
        Progress::Saving { done, total } => ("Saving", done, total),
    };
    if done % CLIENTS_PER_UPDATE == 0 {
        write_to_terminal(&format!("{CLEAR_LINE}{verb} clients: {done} of {total}"));
    }
}

pub(super) fn clear_progress() {
    write_to_terminal(CLEAR_LINE);
}

fn write_to_terminal(text: &str) {
    if io::stderr().is_terminal() {
        let _ = io::stderr().write_all(text.as_bytes());
    }
}
