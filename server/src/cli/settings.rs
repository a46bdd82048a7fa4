//! The settings. Each is a flag and a variable, and holds for every command.

use std::{
    fs::{DirBuilder, OpenOptions},
    io,
    net::{IpAddr, Ipv4Addr, SocketAddr},
    path::{Path, PathBuf},
    sync::Arc,
};

use clap::{Args, value_parser};
use ipnet::IpNet;
use jargate_oauth::Issuer;
use jargate_service::{
    Actor, Admin, ByteSize, Config, Database, JwksSettings, Options, Retention, Service, SystemClock,
};

use super::{logging::LogFormat, output::Result};

#[derive(Args, Clone)]
#[command(next_help_heading = "Settings")]
pub(super) struct Settings {
    /// The address to serve on; port 0 picks a free one
    #[arg(long, global = true, env = "JARGATE_LISTEN", value_name = "HOST:PORT", default_value = "127.0.0.1:8080")]
    pub(super) listen: String,

    /// The URL at which browsers reach the server; the issuer is this plus /oauth [default: the bound address]
    #[arg(long, global = true, env = "JARGATE_PUBLIC_URL", value_name = "URL")]
    public_url: Option<Issuer>,

    /// Where the SQLite file and the master key are kept
    #[arg(long, global = true, env = "JARGATE_DATA_DIR", value_name = "DIR", default_value = "./jargate-data")]
    data_dir: PathBuf,

    /// postgres://… for several replicas [default: SQLite in the data directory]
    #[arg(long, global = true, env = "JARGATE_DATABASE_URL", value_name = "URL", hide_env_values = true)]
    database_url: Option<String>,

    /// The key that encrypts private keys at rest [default: master.key in the data directory]
    #[arg(long, global = true, env = "JARGATE_MASTER_KEY_FILE", value_name = "FILE")]
    master_key_file: Option<PathBuf>,

    /// A private range that JWKS URIs and identity providers may lead to; repeat it, or separate ranges with commas
    #[arg(long, global = true, env = "JARGATE_JWKS_ALLOW_NETWORK", value_name = "CIDR", value_delimiter = ',', value_parser = network)]
    jwks_allow_network: Vec<IpNet>,

    /// PEM certificates to trust for JWKS URIs and identity providers, besides the system's
    #[arg(long, global = true, env = "JARGATE_JWKS_CA_FILE", value_name = "FILE")]
    jwks_ca_file: Option<PathBuf>,

    /// An HTTP proxy for JWKS URIs and identity providers: http://[USER:PASSWORD@]HOST:PORT
    // Kept as text, because clap repeats a value that it cannot parse, password and all.
    #[arg(long, global = true, env = "JARGATE_OUTBOUND_PROXY", value_name = "URL", hide_env_values = true)]
    outbound_proxy: Option<String>,

    /// A proxy whose X-Forwarded-For is believed; repeat it, or separate ranges with commas
    #[arg(long, global = true, env = "JARGATE_TRUSTED_PROXY", value_name = "CIDR", value_delimiter = ',', value_parser = network)]
    pub(super) trusted_proxy: Vec<IpNet>,

    /// For how many days request events are kept
    #[arg(long, global = true, env = "JARGATE_REQUEST_EVENT_DAYS", value_name = "DAYS")]
    #[arg(default_value_t = Retention::DEFAULT.days, value_parser = value_parser!(u16).range(1..))]
    request_event_days: u16,

    /// How many request events are kept
    #[arg(long, global = true, env = "JARGATE_REQUEST_EVENT_LIMIT", value_name = "COUNT")]
    #[arg(default_value_t = Retention::DEFAULT.events, value_parser = value_parser!(u64).range(1..))]
    request_event_limit: u64,

    /// How much space request events may take together, such as 500MB or 4GiB [default: 4GiB, plus what an
    /// upgrade found]
    #[arg(long, global = true, env = "JARGATE_REQUEST_EVENT_BYTES", value_name = "SIZE")]
    #[arg(value_parser = size)]
    request_event_bytes: Option<ByteSize>,

    /// For how many days grant events and their evidence are kept [default: for ever]
    #[arg(long, global = true, env = "JARGATE_GRANT_EVENT_DAYS", value_name = "DAYS")]
    #[arg(value_parser = value_parser!(u16).range(1..))]
    grant_event_days: Option<u16>,

    /// How the log on standard error is written
    #[arg(long, global = true, env = "JARGATE_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    pub(super) log_format: LogFormat,

    /// error, warn, info, or debug, which logs every request
    #[arg(long, global = true, env = "JARGATE_LOG_LEVEL", value_name = "LEVEL", default_value = "info")]
    pub(super) log_level: tracing::Level,
}

fn network(text: &str) -> std::result::Result<IpNet, &'static str> {
    let text = text.trim();
    let single = |_| text.parse::<IpAddr>().map(IpNet::from);
    text.parse().or_else(single).map_err(|_| "expected an address or a range such as 10.0.0.0/8")
}

/// The minimum catches a forgotten unit, which would empty the log.
fn size(text: &str) -> std::result::Result<ByteSize, &'static str> {
    let size = text.trim().parse().ok().filter(|size| *size >= ByteSize::kib(64));
    size.ok_or("expected a size of at least 64KiB, such as 500MB or 4GiB")
}

impl Settings {
    /// Runs a command on the data, with the rights of an Admin.
    pub(super) async fn with_service(&self, command: impl AsyncFnOnce(&Service, Admin<'_>) -> Result) -> Result {
        // These commands issue no token, so the address that would make the issuer does not matter.
        let service = self.open_service(SocketAddr::from((Ipv4Addr::LOCALHOST, 80))).await?;
        let outcome = command(&service, Actor::command_line().as_admin()?).await;
        service.close().await?;
        outcome
    }

    /// Opens the service of a server that is bound to `address`.
    pub(super) async fn open_service(&self, address: SocketAddr) -> Result<Service> {
        let (database, options) = (self.database(), self.options()?);
        let is_new = !database.has_data().await?;
        if is_new {
            self.create_database_file()?;
            if self.master_key_file.is_none() {
                self.create_data_dir()?;
            }
        }
        let config = Config {
            database: database.clone(),
            master_key_file: self.master_key_file.clone().unwrap_or_else(|| self.data_dir.join("master.key")),
            issuer: self.public_url.clone().map_or_else(|| format!("http://{address}").parse(), Ok)?,
            jwks: JwksSettings {
                allowed_networks: self.jwks_allow_network.clone(),
                ca_file: self.jwks_ca_file.clone(),
            },
            retention: Retention { days: self.request_event_days, events: self.request_event_limit },
            clock: Arc::new(SystemClock),
        };
        let service = Service::open_with(config, options).await?;
        if is_new {
            tracing::warn!("found no data, and made a new database in {}", database.location()?);
        }
        Ok(service)
    }

    fn options(&self) -> Result<Options> {
        let proxy = self.outbound_proxy.as_deref().filter(|url| !url.is_empty()).map(str::parse).transpose();
        let mut options = Options::default();
        options.request_event_bytes = self.request_event_bytes;
        options.grant_event_days = self.grant_event_days;
        options.outbound_proxy = proxy.map_err(|cause| format!("invalid value for --outbound-proxy: {cause}"))?;
        Ok(options)
    }

    pub(super) fn with_master_key_file(&self, file: &Path) -> Self {
        Self { master_key_file: Some(file.to_owned()), ..self.clone() }
    }

    /// Where the data is, or would be. A command that only reads calls [`Database::require_data`] on it first.
    pub(super) fn database(&self) -> Database {
        self.database_url.clone().map_or_else(|| Database::File(self.data_dir.join("jargate.db")), Database::Url)
    }

    /// SQLite gives its log the permissions of the main file, which it would itself make readable to all.
    pub(super) fn create_database_file(&self) -> Result {
        let Database::File(file) = self.database() else { return Ok(()) };
        self.create_data_dir()?;
        match create_private(&file) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                Err(format!("cannot create {}: {error}", file.display()).into())
            }
            _ => Ok(()),
        }
    }

    fn create_data_dir(&self) -> Result {
        let mut directory = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut directory, 0o700);
        let made = directory.recursive(true).create(&self.data_dir);
        made.map_err(|error| format!("cannot create the data directory {}: {error}", self.data_dir.display()))?;
        Ok(())
    }
}

fn create_private(path: &Path) -> io::Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path).map(drop)
}
