//! Resource forks, and the files that carry them.

use docarc_archive::Date;
use docarc_codec::{Result, Source};
use docarc_forks::{Carrier, MacFile, Resource, ResourceFork};
use indexmap::IndexMap;

use super::{Loader, resources};
use crate::graph::{Id, Value};

impl Loader<'_> {
    /// A file that is no archive itself may have its fork in a file beside it.
    pub(super) fn with_sidecar(&mut self, source: &Source) -> Result<Option<(Id, &'static str)>> {
        let name = &source.name;
        for sidecar in [format!("._{name}"), format!("%{name}"), format!("{name}.rsrc")] {
            let Some(bytes) = source.neighbour(&sidecar) else { continue };
            self.part = Some(sidecar);
            if Carrier::detect(&bytes) == Some(Carrier::AppleDouble) {
                return self.carrier(&bytes, Some(&source.bytes)).map(Some);
            }
            if ResourceFork::detect(&bytes) {
                let resources = self.resource_fork(&bytes)?;
                let file = self.add_record(&[("data", Value::Data(&source.bytes))], &[("resources", resources)])?;
                return Ok(Some((file, "resource-fork")));
            }
        }
        Ok(None)
    }

    pub(super) fn carrier(&mut self, bytes: &[u8], data: Option<&[u8]>) -> Result<(Id, &'static str)> {
        let Some(file) = MacFile::read(bytes) else { return Ok((Id::NULL, "")) };
        file.damage.iter().for_each(|damage| self.report(Some(damage.offset), damage.cause));
        let mut parts = Vec::new();
        if !file.attributes.is_empty() {
            let attributes: Vec<_> =
                file.attributes.iter().map(|(name, value)| (name.as_str(), Value::Data(value))).collect();
            parts.push(("attributes", self.add_record(&attributes, &[])?));
        }
        if !file.other_entries.is_empty() {
            let ids: Vec<_> = file.other_entries.iter().map(|(id, _)| id.to_string()).collect();
            let entries = ids.iter().zip(&file.other_entries).map(|(id, (_, bytes))| (id.as_str(), Value::Data(bytes)));
            parts.push(("entries", self.add_record(&entries.collect::<Vec<_>>(), &[])?));
        }
        if !file.resource_fork.is_empty() {
            let outer = self.part.take();
            self.part = Some(outer.iter().fold("the resource fork".into(), |fork, outer| format!("{fork} of {outer}")));
            parts.push(("resources", self.resource_fork(&file.resource_fork)?));
            self.part = outer;
        }
        let [file_type, creator] = [file.file_type, file.creator].map(|code| code.map(|code| code.to_string()));
        let date = |seconds: Option<i64>| seconds.map_or(Value::Null, |time| Value::Date(Date::from_unix(time as f64)));
        let data = data.or(Some(&*file.data).filter(|_| file.carrier != Carrier::AppleDouble));
        let plain = [
            ("carrier", Value::String(file.carrier.name())),
            ("name", text(&file.name)),
            ("type", text(&file_type)),
            ("creator", text(&creator)),
            ("flags", Value::Integer(file.flags.into())),
            ("comment", text(&file.comment)),
            ("created", date(file.created)),
            ("modified", date(file.modified)),
            ("data", data.map_or(Value::Null, Value::Data)),
        ];
        let format = match file.carrier {
            Carrier::AppleSingle => "applesingle",
            Carrier::AppleDouble => "appledouble",
            Carrier::BinHex => "binhex",
            _ => "macbinary",
        };
        Ok((self.add_record(&plain, &parts)?, format))
    }

    /// Resources by type, and then by id.
    pub(super) fn resource_fork(&mut self, bytes: &[u8]) -> Result<Id> {
        let fork = ResourceFork::read(bytes);
        fork.damage.iter().for_each(|damage| self.report(Some(damage.offset), damage.cause));
        let mut kinds = IndexMap::<String, Vec<(String, Id)>>::new();
        for resource in &fork.resources {
            let id = self.resource(resource)?;
            kinds.entry(resource.kind.to_string()).or_default().push((resource.id.to_string(), id));
        }
        let mut fields = Vec::new();
        for (kind, resources) in &kinds {
            let resources: Vec<_> = resources.iter().map(|(number, id)| (number.as_str(), *id)).collect();
            fields.push((kind.as_str(), self.add_dictionary(&resources)?));
        }
        if !fork.unlisted.is_empty() {
            let unlisted: Vec<_> =
                fork.unlisted.iter().map(|data| self.add(Value::Data(data))).collect::<Result<_>>()?;
            fields.push((super::UNREFERENCED, self.add_array(&unlisted)?));
        }
        self.add_dictionary(&fields)
    }

    fn resource(&mut self, resource: &Resource) -> Result<Id> {
        let attributes =
            if resource.attributes == 0 { Value::Null } else { Value::Integer(resource.attributes.into()) };
        let mut fields = Vec::new();
        if !self.options.raw && !resource.is_compressed() {
            for (key, part) in resources::decode(&resource.kind.0, resource.data).unwrap_or_default() {
                fields.push((key, self.add_part(part)?));
            }
        }
        fields.push(("data", self.add(Value::Data(resource.data))?));
        self.add_record(&[("name", text(&resource.name)), ("attributes", attributes)], &fields)
    }

    /// The layouts nest three deep at most.
    fn add_part(&mut self, part: resources::Part) -> Result<Id> {
        match part {
            resources::Part::Flag(flag) => self.add(Value::Bool(flag)),
            resources::Part::Number(number) => self.add(Value::Integer(number.into())),
            resources::Part::Text(text) => self.add(Value::String(&text)),
            resources::Part::List(items) => {
                let items: Vec<_> = items.into_iter().map(|item| self.add_part(item)).collect::<Result<_>>()?;
                self.add_array(&items)
            }
            resources::Part::Record(fields) => {
                let fields = fields.into_iter().map(|(key, field)| Ok((key, self.add_part(field)?)));
                let fields: Vec<_> = fields.collect::<Result<_>>()?;
                self.add_dictionary(&fields)
            }
        }
    }
}

fn text(text: &Option<String>) -> Value<'_> {
    text.as_deref().map_or(Value::Null, Value::String)
}
