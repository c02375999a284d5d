//! The 3D scene, drawn into a texture, and only when it has changed.

mod meshes;
mod room;
mod trails;

use std::collections::HashMap;

use bevy::asset::AssetEventSystems;
use bevy::camera::{CameraUpdateSystems, RenderTarget};
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::GlobalAmbientLight;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureFormat};
use bevy_egui::{EguiPostUpdateSet, EguiTextureHandle, EguiUserTextures};
use labtwin_core::NodeId;
use labtwin_core::body::{Finish, Piece, Shape, Trail};

use meshes::ShapeKey;
pub use meshes::half_size;

/// From the picture's bottom to its top, in radians.
pub const FIELD_OF_VIEW: f32 = 0.6;
/// A change takes Bevy this many frames to reach the texture.
const FRAMES_TO_SETTLE: u8 = 2;
const MOST_CACHED_MESHES: usize = 2000;

/// A piece in the room, and whose it is.
#[derive(Clone, PartialEq)]
pub struct Placed {
    pub node: NodeId,
    pub piece: Piece,
}

/// The middle and the half size of the box around some pieces.
pub fn bounds(pieces: &[Placed]) -> (Vec3, Vec3) {
    let corners = pieces.iter().map(|Placed { piece, .. }| {
        let reach = Mat3::from_quat(piece.pose.rotation).abs() * half_size(&piece.shape);
        (Vec3::from(piece.pose.translation) - reach, Vec3::from(piece.pose.translation) + reach)
    });
    let (least, most) = corners.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
    (least.midpoint(most), (most - least) / 2.0)
}

/// All that decides the picture.
#[derive(Default, PartialEq)]
pub struct Shot {
    /// Each with whether it is selected.
    pub pieces: Vec<(Piece, bool)>,
    pub trails: Vec<Trail>,
    pub camera: Isometry3d,
    /// From the camera to what it looks at.
    pub distance: f32,
    pub size: UVec2,
    /// The middle and the half size of what the room must hold.
    pub extent: (Vec3, Vec3),
    pub is_plain: bool,
}

#[derive(Resource, Default)]
pub struct Stage {
    /// The user wants low graphics.
    pub is_plain: bool,
    shot: Shot,
    frames_left: u8,
    image: Handle<Image>,
    texture: egui::TextureId,
}

impl Stage {
    /// The texture that will show this shot.
    pub fn show(&mut self, shot: Shot) -> egui::TextureId {
        if shot != self.shot && shot.size.min_element() > 0 {
            (self.shot, self.frames_left) = (shot, FRAMES_TO_SETTLE);
        }
        self.texture
    }

    /// Whether the texture needs another frame.
    pub fn is_settling(&self) -> bool {
        self.frames_left > 0
    }
}

pub struct StagePlugin;

impl Plugin for StagePlugin {
    fn build(&self, app: &mut App) {
        app.insert_resource(GlobalAmbientLight::NONE).add_systems(Startup, set_up).add_systems(
            PostUpdate,
            (arrange_pieces, trails::arrange, arrange_room, aim_camera)
                .chain()
                // So the picture is of the same snapshot as the panels around it.
                .after(EguiPostUpdateSet::EndPass)
                .before(AssetEventSystems)
                .before(TransformSystems::Propagate)
                .before(CameraUpdateSystems),
        );
    }
}

fn set_up(mut commands: Commands, mut images: ResMut<Assets<Image>>, mut textures: ResMut<EguiUserTextures>) {
    let image = images.add(Image::new_target_texture(16, 16, TextureFormat::Rgba8UnormSrgb, None));
    commands.spawn((
        Camera3d::default(),
        Tonemapping::KhronosPbrNeutral,
        Camera {
            order: -1,
            is_active: false,
            clear_color: meshes::colour(room::OUTSIDE).into(),
            ..default()
        },
        Projection::from(PerspectiveProjection { fov: FIELD_OF_VIEW, near: 0.03, ..default() }),
        RenderTarget::Image(image.clone().into()),
        room::surroundings(&mut images),
    ));
    room::add_lights(&mut commands);
    let texture = textures.add_image(EguiTextureHandle::Strong(image.clone()));
    commands.insert_resource(Stage { image, texture, ..default() });
}

/// The entities that stand for the pieces, in their order, and what they are made from.
#[derive(Default)]
struct Props {
    entities: Vec<Entity>,
    /// A model's mesh is known by its address, so its shape is kept alive with it.
    meshes: HashMap<ShapeKey, (Handle<Mesh>, Shape)>,
    materials: HashMap<(Finish, bool), Handle<StandardMaterial>>,
}

fn arrange_pieces(
    mut commands: Commands,
    stage: Res<Stage>,
    mut props: Local<Props>,
    mut standing: Query<(&mut Mesh3d, &mut MeshMaterial3d<StandardMaterial>, &mut Transform)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    if stage.frames_left != FRAMES_TO_SETTLE {
        return;
    }
    let (pieces, props) = (&stage.shot.pieces, &mut *props);
    if props.meshes.len() + props.materials.len() > MOST_CACHED_MESHES {
        (props.meshes, props.materials) = Default::default();
    }
    props
        .entities
        .drain(pieces.len().min(props.entities.len())..)
        .for_each(|entity| commands.entity(entity).despawn());
    for (index, (piece, is_selected)) in pieces.iter().enumerate() {
        let (mesh, _) = props
            .meshes
            .entry(meshes::shape_key(&piece.shape))
            .or_insert_with(|| (meshes.add(meshes::mesh(&piece.shape)), piece.shape.clone()));
        let material = props.materials.entry((piece.finish, *is_selected));
        let material =
            material.or_insert_with(|| materials.add(meshes::material(piece.finish, *is_selected)));
        let wanted =
            (Mesh3d(mesh.clone()), MeshMaterial3d(material.clone()), Transform::from_isometry(piece.pose));
        match props.entities.get(index).and_then(|entity| standing.get_mut(*entity).ok()) {
            Some((mut mesh, mut material, mut transform)) => {
                mesh.set_if_neq(wanted.0);
                material.set_if_neq(wanted.1);
                transform.set_if_neq(wanted.2);
            }
            None => props.entities.push(commands.spawn(wanted).id()),
        }
    }
}

fn arrange_room(
    mut commands: Commands,
    stage: Res<Stage>,
    mut built_for: Local<Option<(Vec3, Vec3)>>,
    old: Query<Entity, With<room::Room>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    if stage.is_settling() && built_for.replace(stage.shot.extent) != Some(stage.shot.extent) {
        old.iter().for_each(|entity| commands.entity(entity).despawn());
        room::build(&mut commands, &mut meshes, &mut materials, stage.shot.extent);
    }
}

fn aim_camera(
    mut commands: Commands,
    mut stage: ResMut<Stage>,
    camera: Single<(&mut Camera, &mut Transform, &mut Msaa), With<Camera3d>>,
    light: Single<(Entity, &mut DirectionalLight), With<room::KeyLight>>,
    mut images: ResMut<Assets<Image>>,
) {
    let ((mut camera, mut transform, mut smoothing), (light, mut shine)) =
        (camera.into_inner(), light.into_inner());
    camera.is_active = stage.is_settling();
    if !stage.is_settling() {
        return;
    }
    stage.frames_left -= 1;
    *transform = Transform::from_isometry(stage.shot.camera);
    smoothing.set_if_neq(if stage.shot.is_plain { Msaa::Off } else { Msaa::Sample4 });
    shine.shadow_maps_enabled = !stage.shot.is_plain;
    commands.entity(light).insert(room::shadows(stage.shot.distance));
    let size = stage.shot.size.min(UVec2::splat(8192));
    if images.get(&stage.image).is_some_and(|image| image.size() != size)
        && let Some(mut image) = images.get_mut(&stage.image)
    {
        image.resize(Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 });
    }
}
