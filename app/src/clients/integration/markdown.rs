//! The guide as a file to send.

use axum::response::IntoResponse;
use jargate_oauth::{Client, RequiredClaim};

use super::{
    facts::{Fact, FactValue},
    guide::{CLAIMS_DESCRIPTION, CLAIMS_TITLE, DISABLED, Guide, Library},
    setup::Setup,
    snippet::Snippet,
};
use crate::console::{ConsoleSession, Id, PageError, attachment};

pub async fn download(session: ConsoleSession, Id { id }: Id) -> Result<impl IntoResponse, PageError> {
    let setup = Setup::load(&session, &id).await?;
    let text = markdown(&setup.client, &Guide::of(&setup));
    Ok(attachment("text/markdown; charset=utf-8", &format!("integration-{id}.md"), text.into()))
}

pub(super) fn markdown(client: &Client, Guide { groups, claims, libraries }: &Guide) -> String {
    let mut blocks = vec![format!("# Integration of {}", code(&client.name))];
    blocks.extend((!client.enabled).then(|| DISABLED.to_owned()));
    for (title, facts) in groups {
        blocks.extend([format!("## {title}"), lines(facts, fact)]);
    }
    if !claims.is_empty() {
        blocks.extend([format!("## {CLAIMS_TITLE}"), CLAIMS_DESCRIPTION.to_owned(), lines(claims, claim)]);
    }
    blocks.extend(libraries.iter().flat_map(library));
    blocks.join("\n\n") + "\n"
}

fn lines<T>(items: &[T], line: impl Fn(&T) -> String) -> String {
    items.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn fact(Fact { term, value }: &Fact) -> String {
    match value {
        FactValue::Literals(values) => {
            format!("- {term}: {}", values.iter().map(|value| code(value)).collect::<Vec<_>>().join(", "))
        }
        FactValue::Words(words) => format!("- {term}: {words}"),
    }
}

fn claim(RequiredClaim { name, example, rule }: &RequiredClaim) -> String {
    format!("- `{name}`: {rule} Example: {}", code(&example.to_string()))
}

fn library(Library { name, description, language, snippet }: &Library) -> Vec<String> {
    let mut blocks = vec![format!("## {name}")];
    match snippet {
        Err(reason) => blocks.push(format!("There is no snippet for this client. {reason}")),
        Ok(Snippet { code, variables, note }) => {
            blocks.push((*description).to_owned());
            blocks.extend(note.clone());
            if !variables.is_empty() {
                let variables = lines(variables, |(name, content)| format!("- `{name}`: {content}"));
                blocks.extend(["It reads these environment variables:".to_owned(), variables]);
            }
            let fence = fence(code, 3);
            blocks.push(format!("{fence}{language}\n{code}\n{fence}"));
        }
    }
    blocks
}

/// A code span, in which nothing is markup (CommonMark section 6.1).
fn code(text: &str) -> String {
    let (fence, padding) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", text.replace(char::is_control, "\u{fffd}"))
}

/// More backticks than `text` has in a row, and at least `shortest`.
fn fence(text: &str, shortest: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or_default();
    "`".repeat(shortest.max(longest + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_a_code_span() {
        assert_eq!(code("``[a](b)\n# c"), "``` ``[a](b)\u{fffd}# c ```");
    }
}
