#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("the file is empty")]
    Empty,
    #[error("this is not a PNG, JPEG or WebP picture")]
    NoPicture,
    #[error(
        "this is a HEIC picture, which Cultivar cannot read. Export it from your photo program as JPEG, or set the camera to \"Most Compatible\""
    )]
    Heic,
    #[error("Cultivar cannot start from {0}; save it as PNG, JPEG or WebP")]
    Unread(&'static str),
    #[error(
        "it claims to be {0}×{1} pixels, which is past the limit of 128 megapixels; save a smaller copy"
    )]
    Vast(u32, u32),
    #[error("it is past the limit of 512 MiB for a picture; save a smaller copy")]
    Heavy,
    #[error("the picture is cut short or damaged ({0})")]
    Damaged(String),
    #[error("the box lies outside the picture, which is {0}×{1} pixels")]
    BoxOutside(u32, u32),
    #[error("no tree was found in this picture")]
    NoTree,
    #[error("none of the plants to start from is light enough to fit to a picture")]
    NoPlant,
}

impl From<image::ImageError> for Error {
    fn from(error: image::ImageError) -> Self {
        Self::Damaged(error.to_string().trim().to_owned())
    }
}
