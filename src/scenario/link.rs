//! Share links. The fragment is `TAG.PAYLOAD.CHECKSUM`: a tag that gives the kind and version,
//! deflated JSON in URL-safe base64, and the CRC-32 of all that in eight hex digits.

use super::arrangement::Arrangement;
use super::{
    FORMAT, MAX_INPUT_BYTES, Position, Problem, Scenario, ScenarioFile, is_default, json, too_large,
};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

/// Common chat tools cut links that are longer than this.
pub const COMFORTABLE_LENGTH: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Scenario,
    Lab,
    Lesson,
}

impl Kind {
    fn tag(self) -> &'static str {
        match self {
            Kind::Scenario => "s",
            Kind::Lab => "lab",
            Kind::Lesson => "lesson",
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Shared<S> {
    scenario: S,
    #[serde(default, skip_serializing_if = "is_default")]
    at: Position,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    panels: Option<Arrangement>,
}

/// `page` is the address of the playground; any fragment that it has is replaced.
pub fn share_scenario(page: &str, scenario: &Scenario, at: Position) -> String {
    seal(page, Kind::Scenario, &Shared { scenario, at, panels: None })
}

/// The same, with the panels as they are arranged. What cannot show panels passes over that.
pub fn share_arranged(
    page: &str,
    scenario: &Scenario,
    at: Position,
    panels: Arrangement,
) -> String {
    seal(page, Kind::Scenario, &Shared { scenario, at, panels: Some(panels) })
}

/// `None` also if it names a view that this version lacks. The scenario opens all the same.
pub fn arrangement_in(link: &str) -> Option<Arrangement> {
    #[derive(Deserialize)]
    struct Arranged {
        panels: Arrangement,
    }

    unseal(link, Kind::Scenario).ok().map(|Arranged { panels }| panels)
}

pub fn open_scenario(link: &str) -> Result<(Scenario, Position), Problem> {
    let Shared::<ScenarioFile> { scenario, at, .. } = unseal(link, Kind::Scenario)?;
    let scenario = Scenario::try_from(scenario)?;
    scenario.check()?;
    Ok((scenario, at))
}

/// Why somebody else might not be able to open this link.
pub fn caveat(link: &str) -> Option<&'static str> {
    let is_local = ["http://127.0.0.1", "http://localhost", "http://[::1]"]
        .iter()
        .any(|host| link.starts_with(host));
    match () {
        () if link.starts_with("file:") => Some(
            "This page was opened from a file on your computer, so others cannot open the link. Send them the scenario file instead.",
        ),
        () if link.len() > COMFORTABLE_LENGTH => Some(
            "The link is over 2,000 characters long, and some chat tools will cut it. Send the scenario file if it arrives damaged.",
        ),
        () if is_local => Some(
            "The link points at this computer. Others can paste it into their own Tickscope, or you can send them the scenario file.",
        ),
        () => None,
    }
}

pub fn looks_like_one(text: &str) -> bool {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || "<(\"'".contains(c));
    ["http", "file:", "#", "%23", "s1."].iter().any(|start| text.starts_with(start))
}

pub(super) fn has_tag(line: &str) -> bool {
    [Kind::Scenario, Kind::Lab, Kind::Lesson]
        .iter()
        .any(|kind| line.contains(&format!("{}{FORMAT}.", kind.tag())))
}

pub fn kind_of(link: &str) -> Kind {
    let fragment = fragment(link);
    [Kind::Lab, Kind::Lesson]
        .into_iter()
        .find(|it| fragment.starts_with(it.tag()))
        .unwrap_or(Kind::Scenario)
}

pub fn seal(page: &str, kind: Kind, content: &impl Serialize) -> String {
    let text = json::write(content, json::Layout::Compact);
    let payload = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(text.as_bytes(), 6));
    let body = format!("{}{FORMAT}.{payload}", kind.tag());
    let page = page.split('#').next().unwrap_or(page);
    format!("{page}#{body}.{:08x}", checksum_of(&body))
}

pub fn unseal<T: DeserializeOwned>(link: &str, kind: Kind) -> Result<T, Problem> {
    let damaged = |how: &str| {
        Problem::new(
            "",
            format!("The link is damaged: {how}. Ask for it again, or for the scenario file."),
        )
    };
    let fragment = fragment(link);
    let parts: Vec<&str> = fragment.splitn(3, '.').collect();
    let [tag, payload, checksum] = parts[..] else { return Err(damaged("its end is missing")) };
    let body = &fragment[..tag.len() + 1 + payload.len()];
    if checksum != format!("{:08x}", checksum_of(body)) {
        return Err(damaged(if checksum.len() < 8 {
            "its end is missing"
        } else {
            "a part of it has changed"
        }));
    }
    match tag.strip_prefix(kind.tag()).and_then(|version| version.parse().ok()) {
        Some(FORMAT) => {}
        Some(version) => return Err(json::newer(version)),
        None => {
            return Err(Problem::new(
                "",
                "This link holds something other than a scenario. Open it in the browser.",
            ));
        }
    }
    let deflated = URL_SAFE_NO_PAD.decode(payload).map_err(|_| damaged("it cannot be decoded"))?;
    let bytes = decompress_to_vec_with_limit(&deflated, MAX_INPUT_BYTES).map_err(|error| {
        match error.status {
            TINFLStatus::HasMoreOutput => too_large(),
            _ => damaged("it cannot be unpacked"),
        }
    })?;
    json::read(&String::from_utf8(bytes).map_err(|_| damaged("it holds no text"))?)
}

/// Undoes what mail and chat do to a link: escaping, wrapping, quoting and trailing punctuation.
fn fragment(link: &str) -> String {
    let link = percent_encoding::percent_decode_str(link).decode_utf8_lossy();
    let after_hash = link.rsplit_once('#').map_or(&*link, |(_, fragment)| fragment);
    let joined: String = after_hash.chars().filter(|&c| !c.is_whitespace() && c != '>').collect();
    joined.trim_end_matches(|c: char| !c.is_ascii_alphanumeric()).to_owned()
}

/// CRC-32, as in zlib.
pub fn checksum_of(text: &str) -> u32 {
    crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(text.as_bytes())
}
