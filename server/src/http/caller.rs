//! Where a request came from.

use std::net::{IpAddr, SocketAddr};

use axum::http::{HeaderMap, header};
use ipnet::IpNet;
use jargate_service::Caller;

pub(super) fn identify(peer: Option<IpAddr>, headers: &HeaderMap, trusted_proxies: &[IpNet]) -> Caller {
    Caller {
        address: peer.map(|peer| address(peer, headers, trusted_proxies)),
        user_agent: headers.get(header::USER_AGENT).map(|value| String::from_utf8_lossy(value.as_bytes()).into_owned()),
    }
}

/// Each proxy appends the address that it saw, so `X-Forwarded-For` is read from the right, for as long as the
/// entry's writer is trusted. The client can forge anything further left.
fn address(peer: IpAddr, headers: &HeaderMap, trusted_proxies: &[IpNet]) -> IpAddr {
    let lines = headers.get_all("x-forwarded-for").into_iter().rev();
    let mut entries = lines.flat_map(|line| line.as_bytes().rsplit(|byte| *byte == b','));
    let mut address = peer.to_canonical();
    while trusted_proxies.iter().any(|proxy| proxy.contains(&address))
        && let Some(earlier) = entries.next().and_then(parse_entry)
    {
        address = earlier.to_canonical();
    }
    address
}

fn parse_entry(entry: &[u8]) -> Option<IpAddr> {
    let text = str::from_utf8(entry).ok()?.trim();
    text.parse().or_else(|_| text.parse::<SocketAddr>().map(|with_port| with_port.ip())).ok()
}

#[cfg(test)]
mod tests {
    use axum::http::HeaderValue;

    use super::*;

    fn client_address(peer: &str, lines: &[&[u8]]) -> String {
        let mut headers = HeaderMap::new();
        for line in lines {
            headers.append("x-forwarded-for", HeaderValue::from_bytes(line).unwrap());
        }
        address(peer.parse().unwrap(), &headers, &["10.0.0.0/8".parse().unwrap()]).to_string()
    }

    #[test]
    fn an_untrusted_peer_cannot_claim_an_address() {
        assert_eq!(client_address("192.0.2.1", &[b"198.51.100.1"]), "192.0.2.1");
    }

    #[test]
    fn the_first_untrusted_hop_from_the_right_is_the_client() {
        assert_eq!(client_address("10.0.0.1", &[b"198.51.100.1, 192.0.2.1:4711", b"10.0.0.2"]), "192.0.2.1");
        assert_eq!(client_address("::ffff:10.0.0.1", &[b"\xff, 192.0.2.1"]), "192.0.2.1");
    }

    #[test]
    fn an_unreadable_entry_ends_the_search() {
        assert_eq!(client_address("10.0.0.1", &[b"192.0.2.1, unknown"]), "10.0.0.1");
    }
}
