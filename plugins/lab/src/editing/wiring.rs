//! What the wiring view does to a scene: placing, adding and plugging in.

use labtwin_core::Presence;
use labtwin_core::settings::{Bounded, BoundedReal};
use serde::Deserialize;

use super::{Entry, Kind, SceneText, Section, patch, quoted};
use crate::Setup;

/// Where the wiring view draws a device or a bus. A bus that is higher than wide stands upright.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CanvasBox {
    /// Its left edge.
    pub x: BoundedReal<-100_000, 100_000>,
    /// Its top edge.
    pub y: BoundedReal<-100_000, 100_000>,
    /// Its width.
    pub width: BoundedReal<1, 100_000>,
    /// Its height.
    pub height: BoundedReal<1, 100_000>,
    /// How many sockets a bus shows. It never has fewer than cables.
    pub ports: Option<Bounded<0, 256>>,
}

impl SceneText {
    /// The places that the scene gives, by name.
    pub fn boxes(&self) -> Vec<(String, CanvasBox)> {
        let entries = self.entries(Section::Canvas).into_iter();
        entries
            .filter_map(|entry| Some((entry.name, crate::syntax::options().from_str(&entry.written).ok()?)))
            .collect()
    }

    /// Puts a device or a bus somewhere on the canvas.
    pub fn place(&mut self, name: &str, CanvasBox { x, y, width, height, ports }: CanvasBox) {
        let ports = ports.map_or_else(String::new, |ports| format!(", ports: {}", ports.get()));
        let [x, y, width, height] =
            [x.0, y.0, width.0, height.0].map(|length| length.clamp(-1e5, 1e5) as i32);
        self.put_entry(
            Section::Canvas,
            name,
            &format!("(x: {x}, y: {y}, width: {width}, height: {height}{ports})"),
        );
    }

    /// Plugs a device's socket into a bus, or leaves it empty.
    pub fn plug(&mut self, device: &str, field: &str, bus: Option<&str>) {
        self.set_field(Section::Devices, device, field, Some(&quoted(bus.unwrap_or_default())));
    }

    /// The two tags of each of the scene's own wires.
    pub fn wires(&self) -> Vec<[String; 2]> {
        let items = self.part("wires").map_or_else(Vec::new, |wires| wires.items).into_iter();
        let wires = items.map(|item| Entry::new("", &self.0[item.value]));
        wires.map(|wire| ["from", "to"].map(|end| wire.string(end).unwrap_or_default())).collect()
    }

    /// Lays a wire from one tag to another.
    pub fn add_wire(&mut self, from: &str, to: &str) {
        if self.part("wires").is_none() {
            self.set_part("wires", Some("[]"));
        }
        if let Some(wires) = self.part("wires") {
            patch::append(
                &mut self.0,
                &wires,
                &format!("(from: {}, to: {})", quoted(from), quoted(to)),
                true,
            );
        }
    }

    /// By its place in [`SceneText::wires`].
    pub fn remove_wire(&mut self, place: usize) {
        if let Some(wires) = self.part("wires").filter(|wires| place < wires.items.len()) {
            patch::remove(&mut self.0, &wires, &wires.items[place]);
        }
    }

    /// Adds a bus or a device to the scene that `setup` was read from, and gives its name.
    ///
    /// A device is plugged into `bus` if that fits, or else into the first that does, under a free address.
    pub fn add(&mut self, kind: &Kind, setup: &Setup, bus: Option<&str>) -> String {
        self.add_named(kind.usual_name, kind, setup, bus)
    }

    pub(super) fn add_named(
        &mut self,
        wanted: &str,
        kind: &Kind,
        setup: &Setup,
        bus: Option<&str>,
    ) -> String {
        let name = self.free_name(wanted);
        if kind.section == Section::Buses {
            self.name_cables(setup, kind.name);
        }
        self.put_entry(kind.section, &name, &format!("{}()", kind.name));
        let own_buses = self.entries(Section::Buses);
        for (port, socket) in kind.sockets.iter().enumerate() {
            let fitting =
                own_buses.iter().filter(|entry| entry.kind() == socket.bus_kind).map(|entry| &*entry.name);
            let is_first_of_kind = kind.sockets[..port].iter().all(|other| other.bus_kind != socket.bus_kind);
            let chosen = fitting.min_by_key(|name| Some(*name) != bus).filter(|_| is_first_of_kind);
            self.plug(&name, socket.field, chosen);
        }
        if let Some((field, first)) = kind.address {
            let cables = || setup.plan.devices.iter().flat_map(|device| &device.attachments);
            let is_free =
                |address: &u8| cables().all(|cable| cable.presence != Presence::Addressed(*address));
            let written = self.entries(Section::Devices);
            let is_unwritten =
                |address: &u8| written.iter().all(|entry| entry.field(field) != Some(&address.to_string()));
            let address = (first..126).filter(is_free).find(is_unwritten).unwrap_or(first);
            self.set_field(Section::Devices, &name, field, Some(&address.to_string()));
        }
        name
    }

    /// A device that names no bus finds the only one of its kind, which a second would make unclear.
    fn name_cables(&mut self, setup: &Setup, bus_kind: &str) {
        for entry in self.entries(Section::Devices) {
            let (Some(kind), Ok(index)) = (Kind::named(entry.kind()), setup.device_index(&entry.name)) else {
                continue;
            };
            for (socket, cable) in kind.sockets.iter().zip(&setup.plan.devices[index].attachments) {
                if socket.bus_kind == bus_kind && entry.field(socket.field).is_none() {
                    self.plug(&entry.name, socket.field, Some(&cable.bus));
                }
            }
        }
    }
}
