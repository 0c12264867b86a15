//! CSV for spreadsheets. Text that a user may have chosen is always quoted, and nothing else is.

use csv::{QuoteStyle, WriterBuilder};

/// Each cell is a number, a word of our own, or what [`text_cell`] has made.
pub fn write<Row: IntoIterator<Item: AsRef<[u8]>>>(rows: impl IntoIterator<Item = Row>) -> String {
    encode(rows, QuoteStyle::Never)
}

/// Quoted, and never something that a spreadsheet would take for a formula.
pub fn text_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    encode([[format!("{guard}{text}")]], QuoteStyle::Always).trim_end_matches('\n').to_owned()
}

fn encode<Row: IntoIterator<Item: AsRef<[u8]>>>(
    rows: impl IntoIterator<Item = Row>,
    style: QuoteStyle,
) -> String {
    let mut writer = WriterBuilder::new().quote_style(style).flexible(true).from_writer(Vec::new());
    // Writing to memory cannot fail.
    rows.into_iter().for_each(|row| _ = writer.write_record(row));
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}
