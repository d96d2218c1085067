//! Serialized file wrappers: the flat form of RTFD, and of attachments in Apple's archives.
//!
//! After `rtfd` and a zero comes a directory node. All numbers are 32 bits, little-endian.

use docarc_codec::{Error, Result};

const MAGIC: &[u8] = b"rtfd\0\0\0\0";
const DATA: u32 = 1;
const DIRECTORY: u32 = 3;
/// In place of a length: the true length and that of some padding follow.
const PADDED: u32 = 0x8000_0000;
/// The child that holds its siblings' dates, permissions and kinds.
const METADATA: &str = ".";
/// Each folder repeats its path in every file below it, so the depth bounds how far paths can expand.
const DEEPEST_FOLDER: usize = 16;
const LONGEST_NAME: usize = 1024;

/// Whether the bytes start as a wrapper does.
pub fn is_wrapper(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// What could be read of a wrapper.
#[derive(Debug, Default)]
pub struct Contents<'a> {
    /// Each file's path and content. A wrapper around one file calls it `..`, and may add `__@PreferredName@__`.
    pub files: Vec<(String, &'a [u8])>,
    /// The offset of the first damage.
    pub damage: Option<usize>,
}

/// Reads a wrapper, as far as it is whole.
pub fn read(bytes: &[u8]) -> Result<Contents<'_>> {
    if !is_wrapper(bytes) {
        return Err(Error::malformed("it does not start with `rtfd`").at("byte 0"));
    }
    let mut contents = Contents::default();
    contents.read_node(Node { bytes: &bytes[MAGIC.len()..], offset: MAGIC.len() }, "", 0);
    Ok(contents)
}

struct Node<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Node<'a> {
    /// Up to `length` bytes.
    fn take(&mut self, length: u32) -> Node<'a> {
        let (taken, rest) = self.bytes.split_at(self.bytes.len().min(length as usize));
        let node = Node { bytes: taken, offset: self.offset };
        (self.bytes, self.offset) = (rest, self.offset + taken.len());
        node
    }

    fn number(&mut self) -> Option<u32> {
        self.take(4).bytes.try_into().ok().map(u32::from_le_bytes)
    }
}

impl<'a> Contents<'a> {
    fn read_node(&mut self, mut node: Node<'a>, path: &str, depth: usize) {
        let whole = match node.number() {
            Some(DATA) => self.read_data(&mut node, path),
            Some(DIRECTORY) if depth < DEEPEST_FOLDER => self.read_directory(&mut node, path, depth),
            _ => None,
        };
        if whole.is_none() {
            self.damage.get_or_insert(node.offset);
        }
    }

    fn read_data(&mut self, node: &mut Node<'a>, path: &str) -> Option<()> {
        let mut length = node.number()?;
        if length == PADDED {
            length = node.number()?;
            let padding = node.number()?;
            node.take(padding);
        }
        let content = node.take(length).bytes;
        self.files.push((path.to_owned(), content));
        (content.len() == length as usize).then_some(())
    }

    fn read_directory(&mut self, node: &mut Node<'a>, path: &str, depth: usize) -> Option<()> {
        let count = node.number()?;
        let name = |_| node.number().map(|length| node.take(length).bytes).filter(|name| name.len() <= LONGEST_NAME);
        let names: Vec<&[u8]> = (0..count).map(name).collect::<Option<_>>()?;
        let sizes: Vec<u32> = (0..count).map(|_| node.number()).collect::<Option<_>>()?;
        for (name, size) in names.into_iter().map(String::from_utf8_lossy).zip(sizes) {
            let child = node.take(size);
            if name != METADATA {
                self.read_node(
                    child,
                    &if depth == 0 { name.into_owned() } else { format!("{path}/{name}") },
                    depth + 1,
                );
            }
        }
        Some(())
    }
}

/// A wrapper around a folder of these files.
pub fn write(files: &[(&str, &[u8])]) -> Result<Vec<u8>> {
    const RECORD: [u32; 4] = [0, 0o644, 0, 0];
    let record = RECORD.map(u32::to_le_bytes).concat();
    let metadata = directory_body(files.iter().map(|&(name, _)| (name, [&[][..], &record])))?;

    let children: Vec<_> = files.iter().copied().chain([(METADATA, &metadata[..])]).collect();
    let head = |content: &[u8]| Ok([DATA.to_le_bytes(), number(content.len())?].concat());
    let heads: Vec<_> = children.iter().map(|(_, content)| head(content)).collect::<Result<_>>()?;
    let body = directory_body(children.iter().zip(&heads).map(|(&(name, content), head)| (name, [head, content])))?;
    Ok([MAGIC, &DIRECTORY.to_le_bytes(), &body].concat())
}

/// The count, the names, the sizes and the children, each of which is given in two pieces.
fn directory_body<'a>(children: impl ExactSizeIterator<Item = (&'a str, [&'a [u8]; 2])> + Clone) -> Result<Vec<u8>> {
    let mut body = number(children.len())?.to_vec();
    for (name, _) in children.clone() {
        body.extend(number(name.len())?);
        body.extend(name.as_bytes());
    }
    for (_, [head, content]) in children.clone() {
        body.extend(number(head.len() + content.len())?);
    }
    children.flat_map(|(_, pieces)| pieces).for_each(|piece| body.extend(piece));
    Ok(body)
}

fn number(value: usize) -> Result<[u8; 4]> {
    let small = u32::try_from(value).ok().filter(|&value| value < PADDED);
    small
        .map(u32::to_le_bytes)
        .ok_or_else(|| Error::unsupported("flat RTFD cannot hold a file of 2 GiB; write a folder"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn padded_data_is_read_and_a_cut_is_named() {
        let numbers = |values: &[u32]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
        let bytes = [MAGIC, &numbers(&[3, 1, 1]), b"a", &numbers(&[22, 1, PADDED, 4, 2]), b"\0\0text"].concat();
        assert_eq!(read(&bytes).unwrap().files, [("a".to_owned(), &b"text"[..])]);
        let cut = read(&bytes[..bytes.len() - 2]).unwrap();
        assert_eq!((cut.files[0].1, cut.damage), (&b"te"[..], Some(bytes.len() - 2)));
    }
}
