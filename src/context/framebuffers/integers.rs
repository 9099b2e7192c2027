//! Clears integer colour buffers (EXT_texture_integer), whose values the renderer's floats cannot hold.

use crate::api::GlResult;
use crate::context::Context;
use crate::raster::Target;

impl Context {
    pub(in crate::context) fn clear_integers(&mut self, target: &Target) -> GlResult {
        self.finish_drawing();
        let (area, write_mask) = (self.scissored(target.bounds()), self.state.color.write_mask);
        for attachment in target.colors.iter().filter(|_| !area.is_empty()) {
            let (format, mut value) = (attachment.image.format(), [0; 16]);
            format.storage.set_integers(&mut value, format.base.expand(self.state.clear.exact_color, 0.0, 1.0));
            // Luminance and intensity are stored several times over, and follow red's mask.
            let (bytes, written) = (format.storage.bytes(), format.base.expand(write_mask, true, true));
            let mut lock = attachment.image.lock();
            let image = lock.writable()?;
            for sample in 0..if target.multisampled { image.extent().depth } else { 1 } {
                for y in area.min[1] as u32..area.max[1] as u32 {
                    let row = image.row_mut(attachment.first_row + y, attachment.layer + sample);
                    for texel in row[area.min[0] as usize * bytes..area.max[0] as usize * bytes].chunks_mut(bytes) {
                        let components = texel.chunks_mut(bytes / 4).zip(value.chunks(bytes / 4)).zip(written);
                        components.filter(|&(_, on)| on).for_each(|((to, from), _)| to.copy_from_slice(from));
                    }
                }
            }
        }
        Ok(())
    }
}
