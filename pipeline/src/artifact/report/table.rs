//! The paper's Table 1, beside the results in the folder.

use super::markup::{count, escape, number};
use crate::artifact::Entry;
use crate::artifact::published::{Row, TABLE_1, in_a_word};

/// The outcome of the comparison, in a sentence or two.
pub(super) fn comparison(circuits: &[Entry]) -> String {
    let with = |outcome| circuits.iter().filter(|entry| entry.agrees_with_paper == outcome).count();
    let [agree, differ, unlisted] = [Some(true), Some(false), None].map(with);
    let listed = count((agree + differ) as u64, "circuit");
    let sentence = match (agree, differ) {
        (0, 0) => return "No circuit in this folder is in the table.".into(),
        (_, 0) => format!("Terms and degree agree for the {listed} found in both."),
        _ => {
            format!("<b>For {differ} of the {listed} found in both, the figures differ.</b>")
        }
    };
    match unlisted {
        0 => sentence,
        1 => format!("{sentence} The other one is not in the table."),
        _ => format!("{sentence} The other {unlisted} are not in the table."),
    }
}

/// A row for each of the paper's circuits, and one for each other circuit in the folder.
pub(super) fn rows(circuits: &[Entry]) -> String {
    let mut html = String::new();
    for row in &TABLE_1 {
        let ours: Vec<_> = circuits.iter().filter(|e| row.is_of(&e.summary.circuit)).collect();
        if ours.is_empty() {
            let absent = "<td colspan=\"4\" class=\"absent\">not in this folder</td>";
            html += &format!("<tr>{absent}{}</tr>\n", theirs(row));
        }
        for entry in ours {
            html += &format!("<tr>{}{}</tr>\n", result(entry), theirs(row));
        }
    }
    for entry in circuits.iter().filter(|entry| entry.agrees_with_paper.is_none()) {
        let vertices = entry.summary.circuit.vertices().len();
        html += &format!(
            "<tr>{}<td class=\"paper figure\">{vertices}</td>\
             <td colspan=\"5\" class=\"absent\">not in the paper’s table</td></tr>\n",
            result(entry)
        );
    }
    html
}

fn result(entry: &Entry) -> String {
    let class = match entry.agrees_with_paper {
        Some(true) => "agrees",
        Some(false) => "differs",
        None => "absent",
    };
    format!(
        "<td class=\"name\"><a href=\"#{}\">{}</a></td><td class=\"figure\">{}</td>\
         <td class=\"figure\">{}</td><td class=\"{class}\">{}</td>",
        entry.file,
        escape(&entry.name),
        number(entry.summary.terms),
        entry.summary.degree,
        in_a_word(entry.agrees_with_paper),
    )
}

fn theirs(row: &Row) -> String {
    let (methods, times): (Vec<_>, Vec<_>) = row.times.iter().copied().unzip();
    format!(
        "<td class=\"paper figure\">{}</td><td class=\"label\">{}</td><td class=\"figure\">{}</td>\
         <td class=\"figure\">{}</td><td class=\"whole\">{}</td><td class=\"figure\">{}</td>",
        row.circuit().vertices().len(),
        row.label,
        number(row.terms),
        row.degree,
        methods.join("<br>"),
        times.join("<br>").replace(' ', "\u{202f}"),
    )
}
