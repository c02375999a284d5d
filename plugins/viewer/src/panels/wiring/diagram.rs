//! What the wiring view draws: a box for each device and bus, and the cables between them.

use egui::{Pos2, Rect, Vec2, pos2, vec2};
use labtwin_core::Presence;
use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_lab::Setup;
use labtwin_lab::editing::{CanvasBox, Entry, Kind, SceneText, Section};

pub const DEVICE: Vec2 = vec2(130.0, 60.0);
pub const THICKNESS: f32 = 20.0;
const PITCH: f32 = 150.0;
const GAP: f32 = 40.0;
const PER_SIDE: usize = 16;

#[derive(Debug, Clone)]
pub struct Item {
    pub name: String,
    /// Nothing for what an included scene brings, which cannot be edited here.
    pub kind: Option<&'static Kind>,
    pub is_bus: bool,
    pub rect: Rect,
    /// The least number of a bus's ports.
    pub ports: usize,
    pub address: Option<String>,
    /// For each of a device's sockets, the place of its bus among the items.
    pub cables: Vec<Option<usize>>,
    is_master: bool,
}

impl Item {
    pub fn is_upright(&self) -> bool {
        self.rect.height() > self.rect.width()
    }

    pub fn as_box(&self) -> CanvasBox {
        let (corner, size) = (self.rect.min, self.rect.size());
        CanvasBox {
            x: BoundedReal(corner.x.into()),
            y: BoundedReal(corner.y.into()),
            width: BoundedReal(size.x.into()),
            height: BoundedReal(size.y.into()),
            ports: (self.ports > 0).then(|| Bounded::new(self.ports as u32)),
        }
    }
}

/// A device's socket, and its way to a bus's port.
pub struct Cable {
    pub device: usize,
    pub socket: usize,
    /// From the socket. One point for an empty socket.
    pub path: Vec<Pos2>,
}

#[derive(Default)]
pub struct Diagram {
    /// Buses first.
    pub items: Vec<Item>,
}

impl Diagram {
    pub fn new(scene: &SceneText, setup: &Setup) -> Self {
        let blank = |name: &str, is_bus| Item {
            name: name.to_owned(),
            kind: None,
            is_bus,
            rect: Rect::NOTHING,
            ports: 0,
            address: None,
            cables: Vec::new(),
            is_master: false,
        };
        let own =
            |entry: &Entry, is_bus| Item { kind: Kind::named(entry.kind()), ..blank(&entry.name, is_bus) };
        let is_included = |name: &&String| name.contains('.');
        let mut diagram =
            Self { items: scene.entries(Section::Buses).iter().map(|entry| own(entry, true)).collect() };
        diagram.items.extend(
            setup.plan.buses.iter().map(|bus| &bus.name).filter(is_included).map(|name| blank(name, true)),
        );
        let included = setup.plan.devices.iter().map(|device| &device.name).filter(is_included);
        for entry in
            scene.entries(Section::Devices).into_iter().chain(included.map(|name| Entry::new(name, "")))
        {
            let mut item = own(&entry, false);
            let plan = setup.device_index(&entry.name).ok().map(|index| &setup.plan.devices[index]);
            let attachments = plan.map_or(&[][..], |plan| &plan.attachments);
            let sockets = item.kind.map_or(&[][..], |kind| kind.sockets);
            for port in 0..if item.kind.is_some() { sockets.len() } else { attachments.len() } {
                let written = sockets.get(port).and_then(|socket| entry.string(socket.field));
                let bus = written.or_else(|| Some(attachments.get(port)?.bus.clone()));
                item.cables
                    .push(bus.and_then(|bus| diagram.find(&bus)).filter(|bus| diagram.items[*bus].is_bus));
            }
            let written = item.kind.and_then(|kind| entry.field(kind.address?.0)).map(str::to_owned);
            item.address = written.or_else(|| match attachments.first()?.presence {
                Presence::Addressed(address) => Some(address.to_string()),
                _ => None,
            });
            item.is_master = setup.program_of(&entry.name).is_ok() || entry.kind().ends_with("Tool");
            diagram.items.push(item);
        }
        for (name, place) in scene.boxes() {
            if let Some(item) = diagram.find(&name).map(|found| &mut diagram.items[found]) {
                let [x, y, width, height] =
                    [place.x.0, place.y.0, place.width.0, place.height.0].map(|length| length as f32);
                item.rect = Rect::from_min_size(pos2(x, y), vec2(width, height));
                item.ports = place.ports.map_or(0, |ports| ports.get() as usize);
            }
        }
        diagram.place_the_rest();
        diagram
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.items.iter().position(|item| item.name.eq_ignore_ascii_case(name))
    }

    pub fn bounds(&self) -> Rect {
        self.items.iter().fold(Rect::NOTHING, |all, item| all.union(item.rect))
    }

    /// Each bus lies flat below the last, with its masters above it and the others beneath.
    fn place_the_rest(&mut self) {
        let buses = (0..self.items.len()).filter(|place| self.items[*place].is_bus).map(Some);
        for bus in buses.chain([None]).collect::<Vec<_>>() {
            let is_waiting = |item: &Item| {
                !item.is_bus && !item.rect.is_finite() && item.cables.iter().flatten().next() == bus.as_ref()
            };
            let waiting = (0..self.items.len()).filter(|place| is_waiting(&self.items[*place]));
            let (above, below): (Vec<usize>, Vec<usize>) =
                waiting.partition(|place| self.items[*place].is_master);
            let bounds = self.bounds();
            let mut top = if bounds.is_finite() { bounds.bottom() + GAP } else { 0.0 };
            match bus.map(|bus| (bus, self.items[bus].rect)) {
                Some((_, bar)) if bar.is_finite() => {
                    above.into_iter().chain(below).for_each(|place| {
                        self.items[place].rect = self.room_beside(bar, self.items[place].is_master)
                    });
                }
                Some((bus, _)) => {
                    let width =
                        above.len().max(below.len()).clamp(3, PER_SIDE) as f32 * PITCH - (PITCH - DEVICE.x);
                    top = self.place_rows(&above, top);
                    self.items[bus].rect = Rect::from_min_size(pos2(0.0, top), vec2(width, THICKNESS));
                    self.place_rows(&below, top + THICKNESS + GAP);
                }
                None => drop(self.place_rows(&[above, below].concat(), top)),
            }
        }
    }

    /// Gives the top of what may follow.
    fn place_rows(&mut self, places: &[usize], mut top: f32) -> f32 {
        for row in places.chunks(PER_SIDE) {
            for (column, place) in row.iter().enumerate() {
                self.items[*place].rect = Rect::from_min_size(pos2(column as f32 * PITCH, top), DEVICE);
            }
            top += DEVICE.y + GAP;
        }
        top
    }

    fn room_beside(&self, bar: Rect, is_before: bool) -> Rect {
        let (step, corner) = match (bar.height() > bar.width(), is_before) {
            (false, true) => (vec2(PITCH, 0.0), bar.min - vec2(0.0, GAP + DEVICE.y)),
            (false, false) => (vec2(PITCH, 0.0), bar.left_bottom() + vec2(0.0, GAP)),
            (true, true) => (vec2(0.0, DEVICE.y + 20.0), bar.min - vec2(GAP + DEVICE.x, 0.0)),
            (true, false) => (vec2(0.0, DEVICE.y + 20.0), bar.right_top() + vec2(GAP, 0.0)),
        };
        let mut rooms = (0_u16..).map(|count| Rect::from_min_size(corner + step * f32::from(count), DEVICE));
        rooms
            .find(|room| self.items.iter().all(|item| !item.rect.intersects(*room)))
            .expect("a canvas has a last box")
    }

    /// Where a bus's ports lie, and the device and socket that each holds.
    pub fn ports(&self, bus: usize) -> Vec<(Pos2, Option<(usize, usize)>)> {
        let (bar, axis) = (self.items[bus].rect, usize::from(self.items[bus].is_upright()));
        let sockets = self.items.iter().enumerate().flat_map(|(device, item)| {
            let own = item.cables.iter().enumerate().filter(move |(_, to)| **to == Some(bus));
            own.map(move |(socket, _)| (device, socket))
        });
        let along = |(device, _): &(usize, usize)| self.items[*device].rect.center()[axis];
        let mut sockets: Vec<(usize, usize)> = sockets.collect();
        sockets.sort_by(|first, second| along(first).total_cmp(&along(second)));
        let count = self.items[bus].ports.max(sockets.len());
        let pitch = bar.size()[axis] / count as f32;
        let centre = |port: usize| {
            let mut centre = bar.center();
            centre[axis] = bar.min[axis] + (port as f32 + 0.5) * pitch;
            centre
        };
        let (mut ports, mut first_free): (Vec<_>, _) =
            ((0..count).map(|port| (centre(port), None)).collect(), 0);
        for (taken, socket) in sockets.iter().enumerate() {
            let nearest = ((along(socket) - bar.min[axis]) / pitch) as usize;
            let port = nearest.clamp(first_free, count - (sockets.len() - taken));
            (ports[port].1, first_free) = (Some(*socket), port + 1);
        }
        ports
    }

    pub fn cables(&self) -> Vec<Cable> {
        let mut cables = Vec::new();
        for (place, item) in self.items.iter().enumerate() {
            let ports = if item.is_bus { self.ports(place) } else { Vec::new() };
            for (port, (device, socket)) in
                ports.into_iter().filter_map(|(port, holder)| Some((port, holder?)))
            {
                let (own, along, across) = (
                    self.items[device].rect,
                    usize::from(item.is_upright()),
                    usize::from(!item.is_upright()),
                );
                let is_before = own.center()[across] < port[across];
                let (mut start, mut edge) = (own.center(), port);
                start[along] = port[along]
                    .clamp(own.min[along] + 10.0, (own.max[along] - 10.0).max(own.min[along] + 10.0));
                start[across] = if is_before { own.max[across] } else { own.min[across] };
                edge[across] = if is_before { item.rect.min[across] } else { item.rect.max[across] };
                let [mut first_bend, mut second_bend] = [start, edge];
                (first_bend[across], second_bend[across]) = [(start[across] + edge[across]) / 2.0; 2].into();
                cables.push(Cable { device, socket, path: vec![start, first_bend, second_bend, edge] });
            }
            let empty = item.cables.iter().enumerate().filter(|(_, bus)| bus.is_none());
            cables.extend(empty.map(|(socket, _)| {
                let share = (socket + 1) as f32 / (item.cables.len() + 1) as f32;
                Cable { device: place, socket, path: vec![item.rect.lerp_inside(vec2(share, 1.0))] }
            }));
        }
        cables
    }

    /// Writes every place into the scene, so that a change moves nothing else.
    pub fn pin(&self, scene: &mut SceneText) {
        let pinned = scene.boxes();
        for item in &self.items {
            if !pinned
                .iter()
                .any(|(name, place)| name.eq_ignore_ascii_case(&item.name) && *place == item.as_box())
            {
                scene.place(&item.name, item.as_box());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_bundled_scene_has_boxes_that_meet_and_pinning_moves_none() {
        for bundled in labtwin_lab::bundled_scenes() {
            let setup = Setup::load(&bundled.location, &[]).unwrap();
            let mut scene = SceneText(setup.source.text.clone());
            let diagram = Diagram::new(&scene, &setup);
            let rects = |diagram: &Diagram| diagram.items.iter().map(|item| item.rect).collect::<Vec<Rect>>();
            let placed = rects(&diagram);
            let devices = setup.plan.devices.iter().filter(|device| device.name != "world");
            assert_eq!(placed.len(), setup.plan.buses.len() + devices.count(), "{}", bundled.name);
            for (place, rect) in placed.iter().enumerate() {
                assert!(
                    rect.is_finite() && placed[..place].iter().all(|other| !other.intersects(*rect)),
                    "{}",
                    bundled.name
                );
            }
            diagram.pin(&mut scene);
            assert_eq!(rects(&Diagram::new(&scene, &setup)), placed);
            assert!(scene.runs_like(&SceneText(setup.source.text.clone())));
        }
    }
}
