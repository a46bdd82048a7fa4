//! The command line.

mod accounts;
mod backup;
mod config;
mod diff;
mod logging;
mod master_key;
mod output;
mod serve;
mod settings;

use std::{
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
};

use accounts::{AdminCommand, ApiClientCommand, UserCommand};
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use config::ConfigCommand;
use master_key::MasterKeyCommand;
use output::Result;
use settings::Settings;

/// An OAuth 2.0 and OpenID Connect server, with its console, for JWT-Secured Authorization Requests
#[derive(Parser)]
#[command(name = "jargate", version)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Subcommand)]
enum Command {
    /// Migrate the database and serve (the default)
    Serve,
    /// Manage console accounts
    #[command(subcommand)]
    Admin(AdminCommand),
    /// Manage end users, who sign in to clients
    #[command(subcommand)]
    User(UserCommand),
    /// Manage callers of the JSON API
    #[command(subcommand)]
    ApiClient(ApiClientCommand),
    /// Export the configuration as a file, or make the server match one
    #[command(subcommand)]
    Config(ConfigCommand),
    /// Manage the key that protects stored secrets
    #[command(subcommand)]
    MasterKey(MasterKeyCommand),
    /// Write a consistent copy of the database to a new file, also while serving
    Backup { file: PathBuf },
    /// Fill an empty SQLite or PostgreSQL database from a backup
    Restore { file: PathBuf },
    /// Print the script that completes these commands in a shell
    Completions { shell: Shell },
}

/// Runs the command that the process was started with.
pub fn run() -> ExitCode {
    let Arguments { command, settings } = Arguments::parse();
    match execute(command.unwrap_or(Command::Serve), &settings) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let cause = error.downcast_ref::<jargate_service::Error>().and_then(std::error::Error::source);
            let _ = writeln!(io::stderr(), "error: {}", cause.unwrap_or(&*error));
            ExitCode::FAILURE
        }
    }
}

fn execute(command: Command, settings: &Settings) -> Result {
    logging::start(settings.log_format, settings.log_level);
    let runtime = tokio::runtime::Runtime::new()?;
    let outcome = runtime.block_on(async {
        match command {
            Command::Serve => serve::serve(settings).await,
            Command::Admin(command) => command.run(settings).await,
            Command::User(command) => command.run(settings).await,
            Command::ApiClient(command) => command.run(settings).await,
            Command::Config(command) => command.run(settings).await,
            Command::Completions { shell } => print_completions(shell),
            Command::MasterKey(command) => command.run(settings).await,
            Command::Backup { file } => backup::backup(settings, &file).await,
            Command::Restore { file } => backup::restore(settings, &file).await,
        }
    });
    // A name look-up that hangs cannot be cancelled, and must not keep the process alive.
    runtime.shutdown_background();
    outcome
}

fn print_completions(shell: Shell) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "jargate", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn every_setting_is_also_a_variable_of_the_same_name() {
        Arguments::command().debug_assert();
        for argument in Arguments::command().get_arguments() {
            let expected = format!("JARGATE_{}", argument.get_long().unwrap().replace('-', "_").to_uppercase());
            assert_eq!(argument.get_env().unwrap().to_str().unwrap(), expected);
        }
    }
}
