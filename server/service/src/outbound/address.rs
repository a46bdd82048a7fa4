//! Which addresses a request may go to. Without this rule, editing a client or a provider would be a way to reach
//! whatever the server can reach.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use ipnet::{IpNet, Ipv4Net, Ipv6Net};

const fn v4(a: u8, b: u8, c: u8, prefix: u8) -> Ipv4Net {
    Ipv4Net::new_assert(Ipv4Addr::new(a, b, c, 0), prefix)
}

const fn v6(a: u16, b: u16, prefix: u8) -> Ipv6Net {
    Ipv6Net::new_assert(Ipv6Addr::new(a, b, 0, 0, 0, 0, 0, 0), prefix)
}

/// What the IANA special-purpose registry does not call globally reachable, with multicast and class E.
const SPECIAL_V4: [Ipv4Net; 14] = [
    v4(0, 0, 0, 8),
    v4(10, 0, 0, 8),
    v4(100, 64, 0, 10),
    v4(127, 0, 0, 8),
    v4(169, 254, 0, 16),
    v4(172, 16, 0, 12),
    v4(192, 0, 0, 24),
    v4(192, 0, 2, 24),
    v4(192, 88, 99, 24),
    v4(192, 168, 0, 16),
    v4(198, 18, 0, 15),
    v4(198, 51, 100, 24),
    v4(203, 0, 113, 24),
    v4(224, 0, 0, 3),
];

const GLOBAL_UNICAST: Ipv6Net = v6(0x2000, 0, 3);
/// Protocol assignments such as Teredo, documentation, and 6to4.
const SPECIAL_V6: [Ipv6Net; 4] = [v6(0x2001, 0, 23), v6(0x2001, 0xdb8, 32), v6(0x2002, 0, 16), v6(0x3fff, 0, 20)];
/// RFC 6052: these end at the IPv4 address in their last 32 bits.
const NAT64: Ipv6Net = v6(0x64, 0xff9b, 96);

#[derive(Clone, Debug)]
pub(super) struct AddressRule {
    pub(super) allowed_networks: Vec<IpNet>,
    /// The server is itself on loopback, so it is being tried out.
    pub(super) allows_loopback: bool,
}

impl AddressRule {
    pub(super) fn allows(&self, address: IpAddr) -> bool {
        let address = match address.to_canonical() {
            IpAddr::V6(address) if NAT64.contains(&address) => Ipv4Addr::from_bits(address.to_bits() as u32).into(),
            address if address.is_loopback() && self.allows_loopback => return true,
            address => address,
        };
        is_public(address) || self.allowed_networks.iter().any(|network| network.contains(&address))
    }
}

fn is_public(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => !SPECIAL_V4.iter().any(|network| network.contains(&address)),
        IpAddr::V6(address) => {
            GLOBAL_UNICAST.contains(&address) && !SPECIAL_V6.iter().any(|network| network.contains(&address))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allows(networks: &[&str], allows_loopback: bool, address: &str) -> bool {
        let allowed_networks = networks.iter().map(|network| network.parse().unwrap()).collect();
        AddressRule { allowed_networks, allows_loopback }.allows(address.parse().unwrap())
    }

    #[test]
    fn public_addresses_are_allowed() {
        for address in ["9.255.255.255", "11.0.0.0", "172.32.0.0", "223.255.255.255", "2a00::1", "64:ff9b::b00:1"] {
            assert!(allows(&[], false, address), "{address}");
        }
    }

    #[test]
    fn no_other_address_is_in_any_spelling() {
        let addresses = "0.0.0.0 10.0.0.1 100.64.0.1 127.0.0.1 169.254.0.1 172.31.255.255 192.168.0.1 198.19.0.1 \
            224.0.0.1 255.255.255.255 :: ::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1:: 2001::1 fd00::1 \
            fe80::1 ff02::1";
        for address in addresses.split_whitespace() {
            assert!(!allows(&[], false, address), "{address}");
        }
    }

    #[test]
    fn an_allowed_network_opens_only_itself() {
        assert!(allows(&["10.1.0.0/16"], false, "10.1.2.3"));
        assert!(!allows(&["10.1.0.0/16"], false, "10.2.0.1"));
    }

    #[test]
    fn a_server_on_loopback_opens_only_loopback() {
        for (address, expected) in [("127.0.0.1", true), ("::1", true), ("10.0.0.1", false), ("64:ff9b::7f00:1", false)]
        {
            assert_eq!(allows(&[], true, address), expected, "{address}");
        }
    }
}
