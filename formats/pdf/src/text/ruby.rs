//! Reading guides. A guide is centred over its base text, which stays on one line and makes room for it.

use docarc_model::RubyId;

use super::{Kind, Piece, Role, Type, width_of};
use crate::flow::Item;

impl Type<'_> {
    fn ruby_of(&self, piece: &Piece) -> Option<RubyId> {
        self.looks[piece.look].style.ruby
    }

    pub(crate) fn make_room_for_guides(&mut self, pieces: &mut [Piece], room: f32) {
        let mut rest = pieces;
        while let Some(first) = rest.first().filter(|_| !self.document.rubies.is_empty()) {
            let ruby = self.ruby_of(first);
            let length = rest.iter().take_while(|piece| self.ruby_of(piece) == ruby).count();
            let (base, after) = rest.split_at_mut(length);
            if let Some(ruby) = ruby {
                self.make_room(base, &self.document[ruby], room);
            }
            rest = after;
        }
    }

    fn make_room(&mut self, base: &mut [Piece], guide: &str, room: f32) {
        let Some(first) = base.iter().position(|piece| !matches!(piece.kind, Kind::Break(_))) else { return };
        let base = &mut base[first..];
        let mut look = self.recast(base[0].look, Role::Guide(50));
        let mut width = self.phrase(guide, look).1;
        if width > room {
            look = self.recast(look, Role::Guide((50.0 * room / width).max(1.0) as u8));
            width = self.phrase(guide, look).1;
        }
        let padding = (width.min(room) - width_of(base)).max(0.0) / 2.0;
        for (side, index) in [0, base.len() - 1].into_iter().enumerate() {
            base[index].padding[side] = padding;
            base[index].width += padding;
        }
        base[1..].iter_mut().for_each(|piece| piece.may_start_line = false);
        base[0].guide = Some(look);
        base[0].extent[0] = base[0].extent[0].max(self.guide_rise(&base[0]) + self.looks[look].size);
    }

    fn guide_rise(&self, base: &Piece) -> f32 {
        let look = &self.looks[base.look];
        look.full_size * 1.05 + look.rise.max(0.0)
    }

    /// Adds the guides of a line whose pieces, in the order in which they are seen, start at `x`.
    pub(super) fn place_guides(&mut self, line: &[Piece], mut x: f32, items: &mut Vec<Item>) {
        let mut rest = line;
        while let Some(first) = rest.first() {
            let ruby = self.ruby_of(first);
            let (base, after) = rest.split_at(rest.iter().take_while(|piece| self.ruby_of(piece) == ruby).count());
            let width = width_of(base);
            if let Some((ruby, (piece, look))) = ruby.zip(base.iter().find_map(|piece| Some((piece, piece.guide?)))) {
                let (guide, own_width) = self.phrase(&self.document[ruby], look);
                self.place_phrase(guide, x + (width - own_width) / 2.0, self.guide_rise(piece), items);
            }
            (x, rest) = (x + width, after);
        }
    }
}
