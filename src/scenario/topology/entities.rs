//! HTML's entities, in which GML and DOT write what is not ASCII.

/// The names of Latin-1's letters, from U+00C0 on.
const LETTERS: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
    Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute \
    ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
    ugrave uacute ucirc uuml yacute thorn yuml";

pub(super) fn decoded(text: &str) -> String {
    let mut parts = text.split('&');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let decoded = part.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest)));
        let (letter, rest) = decoded.unwrap_or(('&', part));
        text + letter.encode_utf8(&mut [0; 4]) + rest
    })
}

fn entity(name: &str) -> Option<char> {
    let signs =
        [("amp", '&'), ("quot", '"'), ("lt", '<'), ("gt", '>'), ("apos", '\''), ("nbsp", ' ')];
    let code = match name.strip_prefix('#') {
        Some(number) => match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => number.parse().ok(),
        },
        None => LETTERS.split(' ').position(|known| known == name).map(|at| 0xc0 + at as u32),
    };
    code.and_then(char::from_u32).or(signs.iter().find(|it| it.0 == name).map(|it| it.1))
}
