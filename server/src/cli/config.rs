//! `jargate config`: the configuration as a file.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use clap::{Args, Subcommand, ValueEnum};
use jargate_service::{Actor, ApplyOptions, ConfigDocument, ConfigError, Error};
use zeroize::Zeroizing;

use super::{
    diff::{clear_progress, print_diff, show_progress},
    output::{Result, print_line},
    settings::Settings,
};
use crate::api::config_schema;

const MAX_FILE_BYTES: usize = 64 << 20;

#[derive(Subcommand)]
pub(super) enum ConfigCommand {
    /// Print the configuration, without secrets, users and accounts
    Export {
        #[arg(long, default_value = "yaml")]
        format: Format,
    },
    /// Make the server match a YAML or JSON file, wholly or not at all
    Apply(Apply),
    /// Print the JSON Schema of the file, for an editor
    Schema,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Format {
    Yaml,
    Json,
}

#[derive(Args)]
pub(super) struct Apply {
    /// The file, or - for standard input
    file: PathBuf,
    /// Show the changes, and the recent requests that they would have refused, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Delete what the file leaves out, of the kinds whose key it has
    #[arg(long)]
    prune: bool,
}

impl ConfigCommand {
    pub(super) async fn run(self, settings: &Settings) -> Result {
        match self {
            Self::Export { format } => export(settings, format).await,
            Self::Apply(apply) => apply.run(settings).await,
            Self::Schema => print_line(serde_json::to_string_pretty(&config_schema())?),
        }
    }
}

async fn export(settings: &Settings, format: Format) -> Result {
    settings.database().require_data().await?;
    settings
        .with_service(async |service, _| {
            let export = service.config_files().export(&Actor::command_line()).await?;
            let text = match format {
                Format::Yaml => export.to_yaml()?,
                Format::Json => export.to_json()?,
            };
            print_line(text.trim_end())
        })
        .await
}

impl Apply {
    async fn run(self, settings: &Settings) -> Result {
        let bytes = self.read().map_err(|error| format!("cannot read {}: {error}", self.name()))?;
        let mut document = ConfigDocument::parse(&bytes, MAX_FILE_BYTES).map_err(|error| self.refusal(&[error]))?;
        drop(bytes);
        document.resolve_references(self.file.parent().unwrap_or(Path::new("")));
        if self.dry_run {
            settings.database().require_data().await?;
        }
        let Self { dry_run, prune, .. } = self;
        let options = ApplyOptions { dry_run, prune, approved_revision: None, progress: &show_progress };
        settings
            .with_service(async |service, admin| {
                let outcome = service.config_files().apply(admin, &mut document, options).await;
                clear_progress();
                match outcome {
                    Err(Error::Invalid(errors)) => Err(self.refusal(&document.locate(&errors)).into()),
                    outcome => print_diff(&outcome?, dry_run),
                }
            })
            .await
    }

    fn is_stdin(&self) -> bool {
        self.file == Path::new("-")
    }

    fn name(&self) -> String {
        if self.is_stdin() { "standard input".to_owned() } else { self.file.display().to_string() }
    }

    /// One byte past the limit is enough for the parser to refuse it.
    fn read(&self) -> io::Result<Zeroizing<Vec<u8>>> {
        let input: Box<dyn Read> =
            if self.is_stdin() { Box::new(io::stdin()) } else { Box::new(File::open(&self.file)?) };
        let mut bytes = Zeroizing::new(Vec::new());
        input.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Each error as `FILE:LINE: MESSAGE`, which editors and CI systems turn into a link.
    fn refusal(&self, errors: &[ConfigError]) -> String {
        let name = self.name();
        let describe = |ConfigError { line, message }: &ConfigError| match line {
            Some(line) => format!("\n{name}:{line}: {message}"),
            None => format!("\n{name}: {message}"),
        };
        format!("{name} was refused, and nothing was changed{}", errors.iter().map(describe).collect::<String>())
    }
}
