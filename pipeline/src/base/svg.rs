//! What all pictures share.
//!
//! Each is a complete `<svg>` element with no ids, style sheets or scripts, so that it can be saved
//! as a file or put into a page beside others.

pub(crate) const INK: &str = "#1a1a1a";

/// Vermilion, blue and green from Okabe and Ito's palette for colour-blind readers.
pub(crate) const COLOURS: [&str; 3] = ["#d55e00", "#0072b2", "#009e73"];

pub(crate) fn document([width, height]: [f64; 2], title: &str, body: &str) -> String {
    let (width, height) = (width.ceil(), height.ceil());
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="11" text-anchor="middle" fill="{INK}">
<title>{title}</title>
{body}</svg>
"#
    )
}
