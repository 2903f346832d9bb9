//! The user's licence key for Symbolica. Nothing here calls Symbolica, so it is tested without it.

use std::ffi::OsString;

use crate::base::{Cause, Result};

/// The environment variable that holds the key.
pub(super) const VARIABLE: &str = "SYMBOLICA_LICENSE";

/// The key, given the value of [`VARIABLE`]. A blank one is none: that is what a CI service sets
/// for a secret that it does not have.
pub(super) fn key(value: Option<OsString>) -> Result<String> {
    let value = value.unwrap_or_default().into_string();
    let why = match value.as_deref().map(str::trim) {
        Ok("") => format!(
            "Symbolica needs a licence key, and {VARIABLE} is not set; \
             set it to your key (see https://symbolica.io/license/), or use FLINT"
        ),
        Ok(key) => return Ok(key.into()),
        Err(_) => format!("{VARIABLE} is not text, so it is no licence key"),
    };
    Err(Cause::Unavailable.fault(why))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_or_blank_key_is_refused() {
        for value in [None, Some(""), Some(" \r\n")] {
            let fault = key(value.map(OsString::from)).unwrap_err();
            assert_eq!(fault.cause(), Cause::Unavailable);
            let message = fault.to_string();
            assert!(message.contains("SYMBOLICA_LICENSE is not set"), "{message}");
        }
    }

    #[test]
    fn a_pasted_key_loses_its_line_end() {
        assert_eq!(key(Some("the key\r\n".into())).unwrap(), "the key");
    }
}
