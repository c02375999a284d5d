//! A glTF file's nodes and meshes.

use std::sync::Arc;

use base64::Engine;
use bevy_math::{Isometry3d, Mat4, Vec3};
use gltf::Gltf;
use gltf::buffer::Source;
use labtwin_core::body::{Finish, Mesh, Piece, Shape, Surface};
use labtwin_text::{Location, Text, text};

const MAX_NODES: usize = 1000;
const MAX_PIECES: usize = 500;
const MAX_TRIANGLES: usize = 200_000;
const LARGEST_METRES: f32 = 1000.0;

/// One node of a model, as it stands with every joint at 0.
#[derive(Debug, Clone)]
pub struct ModelNode {
    /// As the modeller has named it.
    pub name: String,
    /// It comes earlier in the list.
    pub parent: Option<usize>,
    /// Its origin and its axes.
    pub frame: Isometry3d,
    /// Its meshes.
    pub pieces: Vec<Piece>,
}

fn percent_decoded(uri: &str) -> String {
    let mut parts = uri.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        let byte = part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(&part.as_bytes()[if byte.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn buffers(file: &Location, gltf: &Gltf) -> Result<Vec<Vec<u8>>, Text> {
    let read = |buffer: gltf::Buffer<'_>| match buffer.source() {
        Source::Bin => Ok(gltf.blob.clone().unwrap_or_default()),
        Source::Uri(uri) => match uri.split_once(";base64,") {
            Some((_, digits)) => {
                base64::engine::general_purpose::STANDARD.decode(digits).map_err(Text::verbatim)
            }
            None => file.parent().join(&percent_decoded(uri)).read_bytes().map_err(|problem| problem.message),
        },
    };
    gltf.buffers().take(16).map(read).collect()
}

/// An accessor's elements, as little-endian bytes. The library's own readers trust a file too far.
fn elements<'a>(accessor: &gltf::Accessor<'_>, buffers: &'a [Vec<u8>]) -> Option<Vec<&'a [u8]>> {
    let view = accessor.view().filter(|_| accessor.count() <= 3 * MAX_TRIANGLES)?;
    let bytes = buffers.get(view.buffer().index())?.get(view.offset()..)?.get(accessor.offset()..)?;
    let stride = view.stride().unwrap_or(accessor.size());
    (0..accessor.count()).map(|index| bytes.get(index * stride..)?.get(..accessor.size())).collect()
}

fn piece(primitive: &gltf::Primitive<'_>, buffers: &[Vec<u8>], transform: Mat4) -> Option<Piece> {
    let vectors = |semantic| {
        let vector = |bytes: &[u8]| {
            Some(Vec3::from(<[[u8; 4]; 3]>::try_from(bytes.as_chunks().0).ok()?.map(f32::from_le_bytes)))
        };
        elements(&primitive.get(&semantic)?, buffers)?.into_iter().map(vector).collect::<Option<Vec<Vec3>>>()
    };
    let (points, normals) =
        (vectors(gltf::Semantic::Positions)?, vectors(gltf::Semantic::Normals).unwrap_or_default());
    let mut order: Vec<usize> = match primitive.indices() {
        Some(indices) => elements(&indices, buffers)?
            .iter()
            .map(|bytes| bytes.iter().rfold(0, |index, byte| index << 8 | usize::from(*byte)))
            .collect(),
        None => (0..points.len()).collect(),
    };
    order.truncate(order.len() / 3 * 3);
    if transform.determinant() < 0.0 {
        order.reverse();
    }
    let mut corners: Vec<Vec3> = order
        .iter()
        .map(|index| Some(transform.transform_point3(*points.get(*index)?)))
        .collect::<Option<_>>()?;
    corners.iter().all(|corner| corner.is_finite() && corner.length() < LARGEST_METRES).then_some(())?;
    let normal = |(place, index): (usize, &usize)| {
        let [a, b, c] = [0, 1, 2].map(|corner| corners[place / 3 * 3 + corner]);
        normals
            .get(*index)
            .map_or((b - a).cross(c - a), |normal| transform.transform_vector3(*normal))
            .normalize_or(Vec3::Y)
    };
    let normals = order.iter().enumerate().map(normal).collect();
    let (least, most) =
        (corners.iter().copied().reduce(Vec3::min)?, corners.iter().copied().reduce(Vec3::max)?);
    corners.iter_mut().for_each(|corner| *corner -= least.midpoint(most));

    let material = primitive.material().pbr_metallic_roughness();
    let colour = material.base_color_factor()[..3]
        .iter()
        .fold(0, |rgb, linear| rgb << 8 | (linear.clamp(0.0, 1.0).powf(1.0 / 2.2) * 255.0) as u32);
    let surface = match (
        material.metallic_factor() > 0.5 && primitive.material().index().is_some(),
        material.roughness_factor() > 0.6,
    ) {
        (true, _) => Surface::Metal,
        (_, true) => Surface::Matt,
        _ => Surface::Paint,
    };
    Some(Piece::new(
        Shape::Mesh(Arc::new(Mesh { corners, normals, half_size: (most - least) / 2.0 })),
        least.midpoint(most),
        Finish::new(colour, surface),
    ))
}

/// Reads a `.glb` or `.gltf` file, whose units are `scale` metres. Textures are left out.
pub fn read_model(file: &Location, scale: f32) -> Result<Vec<ModelNode>, Text> {
    let bytes = file.read_bytes().map_err(|problem| problem.message)?;
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    let gltf = Gltf::from_slice_without_validation(bytes).map_err(Text::verbatim)?;
    // The library's own check indexes with these.
    let json = gltf.document.as_json();
    let mut accessors = json
        .meshes
        .iter()
        .flat_map(|mesh| &mesh.primitives)
        .flat_map(|primitive| primitive.attributes.values());
    if accessors.any(|accessor| accessor.value() >= json.accessors.len()) {
        return Err(text!("model-bad-mesh", node = "?"));
    }
    let gltf = Gltf::from_slice(bytes).map_err(Text::verbatim)?;
    let (buffers, scene) = (buffers(file, &gltf)?, gltf.default_scene().or_else(|| gltf.scenes().next()));
    let mut waiting: Vec<_> = scene
        .iter()
        .flat_map(gltf::Scene::nodes)
        .map(|node| (node, None, Mat4::from_scale(Vec3::splat(scale))))
        .collect();
    let (mut nodes, mut piece_count, mut triangles) = (Vec::new(), 0, 0);
    let too_large =
        || text!("model-too-large", nodes = MAX_NODES, meshes = MAX_PIECES, triangles = MAX_TRIANGLES);
    while let Some((node, parent, above)) = waiting.pop() {
        let (name, transform) = (
            node.name().unwrap_or_default().to_owned(),
            above * Mat4::from_cols_array_2d(&node.transform().matrix()),
        );
        let mut pieces = Vec::new();
        for primitive in node
            .mesh()
            .iter()
            .flat_map(gltf::Mesh::primitives)
            .filter(|primitive| primitive.mode() == gltf::mesh::Mode::Triangles)
        {
            let piece = piece(&primitive, &buffers, transform)
                .ok_or_else(|| text!("model-bad-mesh", node = &name))?;
            (piece_count, triangles) = (
                piece_count + 1,
                triangles + if let Shape::Mesh(mesh) = &piece.shape { mesh.corners.len() / 3 } else { 0 },
            );
            (piece_count <= MAX_PIECES && triangles <= MAX_TRIANGLES).then_some(()).ok_or_else(too_large)?;
            pieces.push(piece);
        }
        waiting.extend(node.children().map(|child| (child, Some(nodes.len()), transform)));
        (nodes.len() + waiting.len() < MAX_NODES).then_some(()).ok_or_else(too_large)?;
        let (_, rotation, origin) = transform.to_scale_rotation_translation();
        let is_sound = rotation.is_finite() && origin.length() < LARGEST_METRES;
        nodes.push(ModelNode {
            name,
            parent,
            frame: if is_sound {
                Isometry3d::new(origin, rotation.normalize())
            } else {
                Isometry3d::IDENTITY
            },
            pieces,
        });
    }
    (piece_count > 0).then_some(nodes).ok_or_else(|| text!("model-empty"))
}
