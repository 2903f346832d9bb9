//! Why bytes are not a certificate.

/// Why bytes could not be read as a certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// There are no bytes.
    #[error("the file is empty")]
    Empty,
    /// The bytes are of some other kind of file.
    #[error("this is not an Eliminant certificate, binary or JSON")]
    NotACertificate,
    /// A later release wrote it.
    #[error(
        "the certificate has format version {0}, and this release reads versions up to {max}: install a newer one",
        max = crate::VERSION
    )]
    NewerVersion(u64),
    /// The bytes are not those that were written.
    #[error("the certificate is cut short or damaged: its checksum does not match")]
    Checksum,
    /// The contents break the format, or one of its limits.
    #[error("the certificate is malformed: {0}")]
    Malformed(String),
}

pub(crate) fn malformed(why: impl ToString) -> FormatError {
    FormatError::Malformed(why.to_string())
}
