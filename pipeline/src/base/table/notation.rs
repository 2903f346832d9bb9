//! Decimal commas and grouped thousands.

use crate::base::text::quote;

/// What the numbers of a file show about its marks.
pub(crate) struct Notation {
    /// `1,234` is 1.234.
    decimal_commas: bool,
}

impl Notation {
    pub fn of(numbers: &[&str], separator: char) -> Self {
        let shows_comma = |cell: &&str| match cell.rfind(',') {
            Some(comma) => !cell[comma..].contains('.') && groups(cell, ',').is_none(),
            None => false,
        };
        let shows_point = |cell: &&str| cell.contains('.') || groups(cell, ',') > Some(2);
        let by_custom = separator == ';' && !numbers.iter().any(shows_point);
        Self { decimal_commas: by_custom || numbers.iter().any(shows_comma) }
    }

    /// The number with a decimal point and no other marks, unless it can be read in two ways.
    pub fn plain(&self, cell: &str) -> Result<String, String> {
        let cell = cell.replace('．', ".");
        let doubtful = if self.decimal_commas { '.' } else { ',' };
        if groups(&cell, doubtful) == Some(2) {
            let (decimal, whole) = (cell.replace(doubtful, "."), cell.replace(doubtful, ""));
            return Err(format!(
                "{} may be {decimal} or {whole}; write the one that is meant",
                quote(&cell)
            ));
        }
        for (mark, point) in [(',', '.'), ('.', ','), (' ', ','), (' ', '.'), ('\'', '.')] {
            let whole = cell.split(point).next().unwrap_or_default();
            // A lone point or comma is a decimal one.
            let is_lone = whole == cell && ".,".contains(mark);
            if groups(whole, mark) > is_lone.then_some(2) {
                let fraction = cell[whole.len()..].replacen(point, ".", 1);
                return Ok([whole.replace(mark, ""), fraction].concat());
            }
        }
        Ok(cell.replacen(',', ".", 1))
    }
}

/// The number of groups, if this is an integer with a mark between its thousands.
fn groups(cell: &str, mark: char) -> Option<usize> {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (first, rest) = cell.trim_start_matches(['-', '+']).split_once(mark)?;
    let leads = (1..=3).contains(&first.len()) && !first.starts_with('0') && digits(first);
    let follow = rest.split(mark).all(|part| part.len() == 3 && digits(part));
    (leads && follow).then(|| 1 + rest.split(mark).count())
}
