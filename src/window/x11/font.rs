//! Turns the characters of a core X font into bitmaps.

use super::Display;
use super::protocol::{Geometry, Reply};
use crate::context::Glyph;

// Offsets in a QueryFont reply.
const MAX_BOUNDS: usize = 24;
const FIRST_COLUMN: usize = 40;
const LAST_COLUMN: usize = 42;
const PROPERTY_COUNT: usize = 46;
const FIRST_ROW: usize = 49;
const LAST_ROW: usize = 50;
const CHARACTER_COUNT: usize = 56;
const PROPERTIES: usize = 60;

pub struct Font<'a> {
    display: &'a Display,
    id: u32,
    info: Reply,
}

impl<'a> Font<'a> {
    pub fn open(display: &'a Display, id: u32) -> Option<Self> {
        Some(Self { display, id, info: display.connection.query_font(id)? })
    }

    /// Left bearing, right bearing, advance, ascent and descent.
    fn metrics(&self, code: u16) -> Option<[i32; 5]> {
        let info = &self.info;
        let (columns, rows) =
            (info.short(FIRST_COLUMN)..=info.short(LAST_COLUMN), info.byte(FIRST_ROW)..=info.byte(LAST_ROW));
        let (row, column) = if *rows.end() == 0 { (0, code) } else { ((code >> 8) as u8, code & 0xff) };
        if !rows.contains(&row) || !columns.contains(&column) {
            return None;
        }
        let index = usize::from(row - rows.start()) * columns.len() + usize::from(column - columns.start());
        let at = match info.word(CHARACTER_COUNT) {
            0 => MAX_BOUNDS,
            _ => PROPERTIES + 8 * usize::from(info.short(PROPERTY_COUNT)) + 12 * index,
        };
        Some(std::array::from_fn(|i| (info.short(at + 2 * i) as i16).into()))
    }

    /// None for a character that the font lacks.
    pub fn glyph(&self, code: u16) -> Option<Glyph> {
        let [left, right, advance, ascent, descent] = self.metrics(code).filter(|metrics| *metrics != [0; 5])?;
        let size = [right - left, ascent + descent].map(|n| n.max(0) as u32);
        let bits = if size.contains(&0) { Vec::new() } else { self.render(code, size, [-left, ascent])? };
        // GLX 1.4, section 3.3.11.
        Some(Glyph { size, bits, origin: [-left as f32, descent as f32], step: [advance as f32, 0.0] })
    }

    fn render(&self, code: u16, size: [u32; 2], origin: [i32; 2]) -> Option<Vec<u8>> {
        let (x, screen) = (&self.display.connection, &self.display.screens[self.display.default_screen]);
        let format = screen.visuals.first()?.format;
        let pixmap = x.create_pixmap(Geometry { root: screen.root, depth: format.depth, size });
        let [eraser, pen] = [None, Some(self.id)].map(|font| x.create_gc(pixmap, font));
        x.fill(pixmap, eraser, size);
        x.draw_character(pixmap, pen, origin, code);
        let image = x.get_image(pixmap, size);
        [eraser, pen].into_iter().for_each(|gc| x.free_gc(gc));
        x.free_pixmap(pixmap);

        let (image, width) = (image?, size[0] as usize);
        let mut bits = vec![0; width.div_ceil(8) * size[1] as usize];
        for (out, row) in bits.rchunks_exact_mut(width.div_ceil(8)).zip(image.data().chunks(format.row_bytes(size[0])))
        {
            format
                .values(row)
                .take(width)
                .enumerate()
                .for_each(|(x, value)| out[x / 8] |= (value as u8 & 1) << (x % 8));
        }
        Some(bits)
    }
}
