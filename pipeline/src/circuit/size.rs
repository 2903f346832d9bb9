//! TEMPORARY: take it from `base`.

pub(super) use crate::base::bytes_in_words;
