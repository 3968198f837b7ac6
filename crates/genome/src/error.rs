use std::fmt;

/// Why a genome, table, code or name was refused, and where.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct Error {
    place: Option<String>,
    cause: String,
    /// The JSON key at fault, so that a reader that holds the text can find its line.
    pub(crate) key: Option<String>,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into(), key: None }
    }

    pub(crate) fn at(mut self, place: impl Into<String>) -> Self {
        self.place = Some(place.into());
        self
    }

    pub(crate) fn about(mut self, key: &str) -> Self {
        self.key = Some(key.to_owned());
        self
    }

    pub(crate) fn unknown<'a>(
        kind: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let hint = crate::text::nearest(name, known)
            .map(|near| format!("; the nearest is \"{near}\""))
            .unwrap_or_default();
        Self::new(format!("unknown {kind} {}{hint}", crate::text::quoted(name))).about(name)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(f, "{place}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}
