//! RFC 3986's `URI` as an anchored regular expression.

use regex::Regex;

pub fn regex() -> Regex {
    let one_of = |extra: &str| format!(r"(?:[A-Za-z0-9._~!$&'()*+,;=\-{extra}]|%[0-9A-Fa-f]{{2}})");
    let (pchar, h16) = (one_of(":@"), "[0-9A-Fa-f]{1,4}");
    let octet = "(?:[0-9]|[1-9][0-9]|1[0-9]{2}|2[0-4][0-9]|25[0-5])";
    let ipv4 = format!(r"{octet}(?:\.{octet}){{3}}");
    let ls32 = format!("(?:{h16}:{h16}|{ipv4})");
    let head = |most: usize| format!("(?:(?:{h16}:){{0,{most}}}{h16})?::");
    let mut ipv6 = vec![
        format!("(?:{h16}:){{6}}{ls32}"),
        format!("::(?:{h16}:){{5}}{ls32}"),
        head(5) + h16,
        head(6),
    ];
    ipv6.extend((0..=4).map(|most| format!("{}(?:{h16}:){{{}}}{ls32}", head(most), 4 - most)));
    let host = format!(
        r"(?:\[(?:{}|[vV][0-9A-Fa-f]+\.[A-Za-z0-9._~!$&'()*+,;=:\-]+)\]|{ipv4}|{}*)",
        ipv6.join("|"),
        one_of("")
    );
    let (authority, segments) =
        (format!("(?:{}*@)?{host}(?::[0-9]*)?", one_of(":")), format!("(?:/{pchar}*)*"));
    let rest = format!("{}*", one_of(":@/?"));
    let path = format!("(?://{authority}{segments}|/(?:{pchar}+{segments})?|{pchar}+{segments}|)");
    Regex::new(&format!(r"^[A-Za-z][A-Za-z0-9+.\-]*:{path}(?:\?{rest})?(?:#{rest})?$")).unwrap()
}
