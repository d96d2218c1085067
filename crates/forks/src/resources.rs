//! Resource forks: a header, the resources' data, and a map that gives each its type, id and name.

use crate::fields::{array, clipped, pascal, size_at, u16_at};
use crate::{Code, Damage, mac_roman};

const HEADER_LEN: usize = 16;
const USUAL_DATA_OFFSET: usize = 256;
const SMALLEST_MAP: usize = 30;
const TYPE_LEN: usize = 8;
const REFERENCE_LEN: usize = 12;
const NO_NAME: u16 = 0xFFFF;

/// One resource.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resource<'a> {
    /// Its type.
    pub kind: Code,
    /// Its id within the type.
    pub id: i16,
    /// Its name.
    pub name: Option<String>,
    /// The Resource Manager's attribute bits.
    pub attributes: u8,
    /// Its content, as it is stored.
    pub data: &'a [u8],
}

impl Resource<'_> {
    /// Whether the data is compressed, and so is not in its type's layout.
    pub fn is_compressed(&self) -> bool {
        self.attributes & 1 != 0 && self.data.starts_with(b"\xA8\x9F\x65\x72")
    }
}

/// What could be read of a resource fork.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResourceFork<'a> {
    /// The resources, in the order of the map.
    pub resources: Vec<Resource<'a>>,
    /// If the map is damaged, the data that it no longer names, in the order of the file.
    pub unlisted: Vec<&'a [u8]>,
    /// The first damage.
    pub damage: Option<Damage>,
}

struct Header {
    data: usize,
    map: usize,
    data_len: usize,
    map_len: usize,
}

impl Header {
    fn read(bytes: &[u8]) -> Option<Self> {
        let field = |offset| size_at(bytes, offset);
        Some(Self { data: field(0)?, map: field(4)?, data_len: field(8)?, map_len: field(12)? })
    }
}

impl<'a> ResourceFork<'a> {
    /// Whether a file starts as a resource fork does. It may be cut off.
    pub fn detect(bytes: &[u8]) -> bool {
        Header::read(bytes).is_some_and(|Header { data, map, data_len, map_len }| {
            let (data_end, map_end) = (data.saturating_add(data_len), map.saturating_add(map_len));
            let is_usual = data == USUAL_DATA_OFFSET && data_end == map && map_len < 1 << 20;
            let fits = (data_end <= map || map_end <= data) && data_end.max(map_end) == bytes.len();
            data.min(map) >= HEADER_LEN && map_len >= SMALLEST_MAP && (is_usual || fits)
        })
    }

    /// Reads a fork. No bytes at all are an empty fork.
    pub fn read(bytes: &'a [u8]) -> Self {
        let mut fork = Self::default();
        let Some(header) = Header::read(bytes) else {
            fork.damage = (!bytes.is_empty()).then_some(Damage { offset: bytes.len(), cause: "the fork is cut off" });
            return fork;
        };
        let mut at = header.map;
        if header.map > bytes.len() || fork.read_map(bytes, &header, &mut at).is_none() {
            fork.report(at.min(bytes.len()), "the resource map is damaged or cut off");
            fork.find_unlisted(clipped(bytes, header.data, header.data_len));
        }
        fork
    }

    /// The resource of this type and id.
    pub fn get(&self, kind: &[u8; 4], id: i16) -> Option<&Resource<'a>> {
        self.resources.iter().find(|resource| resource.kind.0 == *kind && resource.id == id)
    }

    /// The resources of one type.
    pub fn of_kind(&self, kind: &[u8; 4]) -> impl Iterator<Item = &Resource<'a>> {
        let kind = Code(*kind);
        self.resources.iter().filter(move |resource| resource.kind == kind)
    }

    fn report(&mut self, offset: usize, cause: &'static str) {
        self.damage.get_or_insert(Damage { offset, cause });
    }

    /// `at` follows the reading, so that it names the place of a failure.
    fn read_map(&mut self, bytes: &'a [u8], header: &Header, at: &mut usize) -> Option<()> {
        let short = |offset| u16_at(bytes, offset).map(usize::from);
        let (types, names) = (header.map + short(header.map + 24)?, header.map + short(header.map + 26)?);
        // References that overlap could make a small fork stand for a huge one.
        let mut room = bytes.len().saturating_mul(4);
        for index in 0..usize::from(u16_at(bytes, types)?.wrapping_add(1)) {
            *at = types + 2 + index * TYPE_LEN;
            let (kind, last, references) = (Code(array(bytes, *at)?), short(*at + 4)?, types + short(*at + 6)?);
            for index in 0..=last {
                *at = references + index * REFERENCE_LEN;
                let resource = self.read_reference(bytes, kind, *at, header.data, names)?;
                room = room.checked_sub(REFERENCE_LEN + resource.data.len())?;
                self.resources.push(resource);
            }
        }
        Some(())
    }

    fn read_reference(
        &mut self,
        bytes: &'a [u8],
        kind: Code,
        at: usize,
        data: usize,
        names: usize,
    ) -> Option<Resource<'a>> {
        let [id_high, id_low, _, _, attributes, high, middle, low] = array(bytes, at)?;
        let name_offset = Some(u16_at(bytes, at + 2)?).filter(|&offset| offset != NO_NAME);
        let name = name_offset.and_then(|offset| pascal(bytes, names + usize::from(offset)));
        if name.is_none() && name_offset.is_some() {
            self.report(at, "a resource's name is out of range");
        }
        let start = data.saturating_add(u32::from_be_bytes([0, high, middle, low]) as usize);
        let length = size_at(bytes, start);
        let data = clipped(bytes, start.saturating_add(4), length.unwrap_or_default());
        if length != Some(data.len()) {
            self.report(start.min(bytes.len()), "a resource runs past the end of the fork");
        }
        let name = name.map(|name| mac_roman(name).into_owned());
        Some(Resource { kind, id: i16::from_be_bytes([id_high, id_low]), name, attributes, data })
    }

    fn find_unlisted(&mut self, mut area: &'a [u8]) {
        let listed: std::collections::HashSet<_> =
            self.resources.iter().map(|resource| resource.data.as_ptr()).collect();
        while let Some(length) = size_at(area, 0) {
            let data = clipped(area, 4, length);
            if !data.is_empty() && !listed.contains(&data.as_ptr()) {
                self.unlisted.push(data);
            }
            area = &area[4 + data.len()..];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Vec<u8> {
        let header = [256_u32, 265, 9, 55].map(u32::to_be_bytes).concat();
        let map = b"\0\x1C\0\x32\0\0TEXT\0\0\0\x0A\xFF\xFE\0\0\x20\0\0\0\0\0\0\0\x04Caf\x8E";
        [&header[..], &[0; 240], b"\0\0\0\x05hello", &[0; 24], map].concat()
    }

    #[test]
    fn a_named_resource_is_found() {
        let bytes = sample();
        let fork = ResourceFork::read(&bytes);
        let resource = fork.get(b"TEXT", -2).unwrap();
        assert_eq!((resource.name.as_deref(), resource.data, fork.damage), (Some("Café"), &b"hello"[..], None));
        assert!(ResourceFork::detect(&bytes) && !ResourceFork::detect(&[0; 400]));
    }

    #[test]
    fn data_outlives_its_map() {
        let bytes = sample();
        assert!((1..bytes.len()).all(|end| ResourceFork::read(&bytes[..end]).damage.is_some()));
        let fork = ResourceFork::read(&bytes[..270]);
        assert_eq!((fork.unlisted, fork.damage.unwrap().offset), (vec![&b"hello"[..]], 265));
    }
}
