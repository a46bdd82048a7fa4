//! `jargate serve`.

use std::{io, time::Duration};

use tokio::net::TcpListener;

use super::{
    output::{Result, print_line},
    settings::Settings,
};
use crate::{http, router::router};

/// How long a database that has gone away may delay the exit.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(15);

pub(super) async fn serve(settings: &Settings) -> Result {
    let listen = &settings.listen;
    let listener = TcpListener::bind(listen).await.map_err(|error| format!("cannot listen on {listen}: {error}"))?;
    let address = listener.local_addr()?;
    let service = settings.open_service(address).await?;
    let router = router(service.clone(), settings.trusted_proxy.clone());
    let stop = stop_signal()?;

    let public_url = service.issuer().public_url();
    let next = match service.issue_setup_token().await? {
        // Behind TLS there is a proxy, which may log the link.
        Some(token) if service.issuer().is_https() => format!(
            "create the first administrator at {public_url}/admin/setup?token={token}\n\
             to keep the token out of a proxy's log, open {public_url}/admin/setup and paste it there"
        ),
        Some(token) => format!("create the first administrator at {public_url}/admin/setup?token={token}"),
        None => format!("the console is at {public_url}/admin"),
    };
    print_line(format!("listening on http://{address}\n{next}"))?;
    tracing::info!(issuer = %service.issuer(), version = env!("CARGO_PKG_VERSION"), "started");
    if !service.issuer().is_https() && !service.issuer().is_loopback() {
        tracing::warn!(
            "the public URL is neither https nor on loopback; set --public-url and put a TLS proxy in front"
        );
    }

    tokio::select! {
        () = http::serve(listener, router, stop) => {}
        () = service.keep_house() => {}
        () = service.watch_schema() => {}
    }
    tokio::time::timeout(CLOSE_TIMEOUT, service.close()).await.map_err(|_| "the database did not close in time")??;
    tracing::info!("stopped");
    Ok(())
}

/// Starts listening for the signals at once, so that none is missed before the future is first polled.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(windows)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { interrupt.recv().await.unwrap_or_default() })
}
