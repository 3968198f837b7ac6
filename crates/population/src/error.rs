use std::{
    io,
    path::{Path, PathBuf},
};

/// Why an event or an id does not fit a population.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Invalid(pub(crate) String);

/// Why a population file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("{}: {cause}", path.display())]
    Refused { path: PathBuf, cause: String },
    #[error("{}: another Cultivar is writing to it; close that one first", path.display())]
    Busy { path: PathBuf },
    #[error("{}: line {line}: {cause}. The file is untouched{}", path.display(), copy_note(recovered.as_deref()))]
    Damaged { path: PathBuf, line: usize, cause: String, recovered: Option<PathBuf> },
    #[error(transparent)]
    Invalid(#[from] Invalid),
}

fn copy_note(copy: Option<&Path>) -> String {
    copy.map_or(String::new(), |copy| format!("; all that could be read is in {}", copy.display()))
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { path: path.into(), cause }
    }

    pub(crate) fn refused(path: &Path, cause: impl Into<String>) -> Self {
        Self::Refused { path: path.into(), cause: cause.into() }
    }
}
