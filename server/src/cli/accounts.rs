//! The commands that add accounts and recover access.

use std::io::{self, IsTerminal};

use clap::{Args, Subcommand};
use jargate_service::{Actor, NewUser, Role};
use zeroize::Zeroizing;

use super::{
    output::{Result, print_line},
    settings::Settings,
};

#[derive(Subcommand)]
pub(super) enum AdminCommand {
    /// Add a console account
    Add {
        name: String,
        #[command(flatten)]
        role: RoleFlag,
        #[command(flatten)]
        password: PasswordFlag,
    },
    /// Give a console account a new password, remove its second factor, end its sessions and lift its throttling
    Reset {
        name: String,
        #[command(flatten)]
        password: PasswordFlag,
    },
}

#[derive(Subcommand)]
pub(super) enum UserCommand {
    /// Add an end user
    Add {
        name: String,
        /// Released to clients with the scope email
        #[arg(long)]
        email: Option<String>,
        #[command(flatten)]
        password: PasswordFlag,
    },
}

#[derive(Subcommand)]
pub(super) enum ApiClientCommand {
    /// Add an API client, and print its id and secret as JSON
    Add {
        name: String,
        #[command(flatten)]
        role: RoleFlag,
    },
}

#[derive(Args)]
pub(super) struct RoleFlag {
    /// admin, or operator, who can only read
    #[arg(long, default_value = "admin", value_parser = |text: &str| text.parse::<Role>().map_err(|_| "expected admin or operator"))]
    role: Role,
}

#[derive(Args)]
pub(super) struct PasswordFlag {
    /// Read the password from the first line of standard input instead of asking for it
    #[arg(long)]
    password_stdin: bool,
}

impl AdminCommand {
    pub(super) async fn run(self, settings: &Settings) -> Result {
        match self {
            Self::Add { .. } => {}
            Self::Reset { .. } => settings.database().require_data().await?,
        }
        settings
            .with_service(async |service, admin| match self {
                Self::Add { name, role: RoleFlag { role }, password } => {
                    let account = service.create_administrator(admin, &name, &password.read()?, role).await?;
                    print_line(format!("added the {role} {}", account.name))
                }
                Self::Reset { name, password } => {
                    let account = service.administrator_named(&Actor::command_line(), &name).await?;
                    service.reset_administrator_password(admin, account.id, &password.read()?).await?;
                    let had_second_factor = service.second_factors().reset(admin, account.id).await?;
                    print_line(format!("reset the password of {}", account.name))?;
                    if had_second_factor {
                        print_line(format!("removed the second factor of {}", account.name))?;
                    }
                    Ok(())
                }
            })
            .await
    }
}

impl UserCommand {
    pub(super) async fn run(self, settings: &Settings) -> Result {
        let Self::Add { name, email, password } = self;
        settings
            .with_service(async |service, admin| {
                let new =
                    NewUser { name: &name, email: email.as_deref().unwrap_or_default(), password: &password.read()? };
                print_line(format!("added the user {}", service.create_user(admin, new).await?.name))
            })
            .await
    }
}

impl ApiClientCommand {
    pub(super) async fn run(self, settings: &Settings) -> Result {
        let Self::Add { name, role: RoleFlag { role } } = self;
        settings
            .with_service(async |service, admin| {
                print_line(serde_json::to_string(&service.create_api_client(admin, &name, role).await?)?)
            })
            .await
    }
}

impl PasswordFlag {
    fn read(&self) -> Result<Zeroizing<String>> {
        if self.password_stdin {
            let mut line = Zeroizing::new(String::new());
            io::stdin().read_line(&mut line).map_err(|error| format!("cannot read the password: {error}"))?;
            return Ok(line.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']).to_owned().into());
        }
        if !io::stdin().is_terminal() {
            return Err("there is no terminal to ask for the password on; use --password-stdin".into());
        }
        let password = Zeroizing::new(rpassword::prompt_password("Password: ")?);
        if password != Zeroizing::new(rpassword::prompt_password("Repeat the password: ")?) {
            return Err("the two passwords differ".into());
        }
        Ok(password)
    }
}
