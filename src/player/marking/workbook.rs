//! The cells of the first sheet of an Excel workbook, which is what some forms produce.

use crate::scenario::MAX_INPUT_BYTES;
use roxmltree::{Document, Node};
use std::io::{Cursor, Read};

const MAX_COLUMNS: usize = 200;

pub fn rows(bytes: &[u8]) -> Result<Vec<Vec<String>>, String> {
    read(bytes).ok_or("This is not an Excel workbook that can be read. Save it as CSV, or unpack it if it is a ZIP archive.".to_owned())
}

fn read(bytes: &[u8]) -> Option<Vec<Vec<String>>> {
    let (shared, sheet) =
        (part(bytes, "xl/sharedStrings.xml"), part(bytes, "xl/worksheets/sheet1.xml")?);
    let (shared, sheet) = (
        Document::parse(shared.as_deref().unwrap_or("<sst/>")).ok()?,
        Document::parse(&sheet).ok()?,
    );
    let strings: Vec<String> = named(shared.root(), "si").map(|it| text_in(it, "t")).collect();
    let mut room = MAX_INPUT_BYTES;
    let row = |row: Node| {
        let mut cells = Vec::new();
        for cell in named(row, "c").take(MAX_COLUMNS) {
            // An empty cell is left out, and each has its column's letters.
            let letters = cell
                .attribute("r")
                .unwrap_or_default()
                .bytes()
                .take_while(u8::is_ascii_uppercase)
                .take(3);
            let column = letters
                .fold(0, |column, it| 26 * column + usize::from(it - b'A') + 1)
                .min(MAX_COLUMNS);
            cells.resize(cells.len().max(column.saturating_sub(1)), String::new());
            let text = match cell.attribute("t") {
                Some("s") => strings.get(text_in(cell, "v").parse::<usize>().ok()?)?.clone(),
                _ => text_in(cell, "t") + &text_in(cell, "v"),
            };
            room = room.checked_sub(text.len() + column)?;
            cells.push(text);
        }
        Some(cells)
    };
    named(sheet.root(), "row").map(row).collect()
}

fn part(bytes: &[u8], name: &str) -> Option<String> {
    let (mut archive, mut raw) = (zip::ZipArchive::new(Cursor::new(bytes)).ok()?, Vec::new());
    let mut file = archive.by_index_raw(archive.index_for_name(name)?).ok()?;
    file.read_to_end(&mut raw).ok()?;
    if file.compression() != zip::CompressionMethod::Stored {
        raw = miniz_oxide::inflate::decompress_to_vec_with_limit(&raw, MAX_INPUT_BYTES).ok()?;
    }
    // The parser calls itself for each element within another.
    let depths = raw.windows(2).scan(0, |depth, pair| {
        *depth += i32::from(pair[0] == b'<' && pair[1].is_ascii_alphabetic())
            - i32::from(pair == b"</" || pair == b"/>");
        Some(*depth)
    });
    depths.max().filter(|&it| it < 100).and(String::from_utf8(raw).ok())
}

fn named<'a, 'b>(node: Node<'a, 'b>, name: &'a str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.descendants().filter(move |it| it.tag_name().name() == name)
}

fn text_in(node: Node, name: &'static str) -> String {
    named(node, name).filter_map(|it| it.text()).collect::<String>().trim().to_owned()
}
