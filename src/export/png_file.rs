//! PNG files that carry their genome in a text chunk.

use crate::style::{Progress, report};
use anyhow::{Context, Result};
use cultivar_genome::text::MAX_BYTES;
use cultivar_render::{Bleed, Picture, Size};
use std::io::{self, BufRead, Seek, Write};

const KEYWORD: &str = "cultivar-genome";

pub(super) fn encoder<W: Write>(out: W, size: Size) -> png::Encoder<'static, W> {
    let mut encoder = png::Encoder::new(out, size.width(), size.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    encoder
}

/// PNG's alpha is not premultiplied.
fn bled(picture: &Picture) -> Bleed<'_> {
    Bleed::new(picture.pixels(), picture.size().width() as usize, true)
}

pub(super) fn straight(picture: &Picture) -> Vec<u8> {
    bled(picture).all().into_flattened()
}

pub(super) fn write(
    picture: &Picture,
    genome: Option<String>,
    out: impl Write,
    progress: Progress<'_>,
) -> io::Result<()> {
    let size = picture.size();
    let mut encoder = encoder(out, size);
    if let Some(genome) = genome {
        encoder.add_text_chunk(KEYWORD.into(), genome)?;
    }
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer_with_size(1 << 16)?;
    let (bled, mut row) = (bled(picture), vec![[0; 4]; size.width() as usize]);
    for y in 0..size.height() as usize {
        report(progress, y as f32 / size.height() as f32).map_err(io::Error::other)?;
        bled.fill_row(y, &mut row);
        rows.write_all(row.as_flattened())?;
    }
    rows.finish()?;
    Ok(writer.finish()?)
}

/// Finds the genome in any kind of text chunk, as optimisers recompress and move them.
pub fn genome_in(file: impl BufRead + Seek) -> Result<Option<String>> {
    let mut decoder = png::Decoder::new_with_limits(file, png::Limits { bytes: 16 * MAX_BYTES });
    decoder.set_ignore_iccp_chunk(true);
    let mut reader = decoder.read_info()?;
    if let Some(text) = find(reader.info())? {
        return Ok(Some(text));
    }
    reader.finish()?;
    find(reader.info())
}

fn find(info: &png::Info<'_>) -> Result<Option<String>> {
    let too_large = "its genome chunk is damaged, or expands past the limit of 1 MiB";
    if let Some(chunk) = info.uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == KEYWORD)
    {
        return Ok(Some(chunk.text.clone()));
    }
    if let Some(mut chunk) =
        info.compressed_latin1_text.iter().find(|chunk| chunk.keyword == KEYWORD).cloned()
    {
        chunk.decompress_text_with_limit(MAX_BYTES).ok().context(too_large)?;
        return Ok(Some(chunk.get_text()?));
    }
    if let Some(mut chunk) = info.utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD).cloned() {
        chunk.decompress_text_with_limit(MAX_BYTES).ok().context(too_large)?;
        return Ok(Some(chunk.get_text()?));
    }
    Ok(None)
}
