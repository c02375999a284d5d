//! The Bevy app: one window, drawn only when something has changed.

use std::io::Cursor;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use bevy::app::TerminalCtrlCHandlerPlugin;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::{Monitor, PrimaryMonitor, RequestRedraw, WindowCloseRequested};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent};
use bevy_egui::{
    EguiContexts, EguiGlobalSettings, EguiInput, EguiPlugin, EguiPreUpdateSet, EguiPrimaryContextPass,
    PrimaryEguiContext,
};
use crossbeam_channel::Sender;
use labtwin_runner::Outcome;
use labtwin_text::{Diagnostic, Text, save_file, text};

use crate::shell::Shell;
use crate::stage::{Stage, StagePlugin};
use crate::wake::Waker;
use crate::{Launch, theme};

/// Panels need a few frames to find their sizes, and the 3D view follows those.
const FRAMES_BEFORE_A_SCREENSHOT: u32 = 6;
const SIZE: UVec2 = UVec2::new(1366, 768);
/// What a title bar and a task bar take from the screen.
const BARS: Vec2 = Vec2::new(0.0, 90.0);

/// What ends the window, and where its outcome goes.
#[derive(Resource)]
struct Ending {
    is_interrupted: Arc<AtomicBool>,
    screenshot: Option<PathBuf>,
    frames_since_the_end: u32,
    is_photographed: bool,
    problems: Vec<Text>,
    outcome: Sender<Outcome>,
}

/// Opens the window, and returns when it has been closed.
pub fn open(launch: Launch) -> Result<Outcome, Diagnostic> {
    if cfg!(target_os = "linux") && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty()) {
        return Err(no_display());
    }
    let (outcome, ended) = crossbeam_channel::bounded(1);
    let mut app = build_or_explain(launch.log)?;
    let proxy = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    let waker = Waker::start(move || proxy.send_event(WinitUserEvent::WakeUp).unwrap_or_default());
    let is_interrupted = Arc::new(AtomicBool::new(false));
    let (flag, wakes) = (Arc::clone(&is_interrupted), waker.clone());
    (launch.on_interrupt)(Box::new(move || {
        flag.store(true, Ordering::Relaxed);
        wakes.now();
    }));
    app.insert_non_send(Shell::new(launch.run, launch.echo, waker)).insert_resource(Ending {
        is_interrupted,
        screenshot: launch.screenshot,
        frames_since_the_end: 0,
        is_photographed: false,
        problems: Vec::new(),
        outcome,
    });
    app.run();
    ended.try_recv().map_err(|_| text!("window-lost").into())
}

fn no_display() -> Diagnostic {
    Diagnostic::error(text!("window-no-display")).hint(text!("window-display-hint"))
}

/// Bevy panics when the system has no graphics to offer. The user gets a plain message, and the log Bevy's own.
fn build_or_explain(log: fn(&str)) -> Result<App, Diagnostic> {
    let (usual_hook, cause) = (panic::take_hook(), Arc::new(Mutex::new(String::new())));
    let noted = Arc::clone(&cause);
    panic::set_hook(Box::new(move |panic| {
        if let Ok(mut cause) = noted.lock() {
            cause.push_str(panic.payload_as_str().unwrap_or_default());
        }
    }));
    let built = panic::catch_unwind(AssertUnwindSafe(build));
    panic::set_hook(usual_hook);
    built.map_err(|_| {
        let cause = cause.lock().map(|cause| cause.clone()).unwrap_or_default();
        log(&format!("{cause}\n"));
        if cause.contains("event loop") {
            return no_display();
        }
        Diagnostic::error(text!("window-no-graphics")).hint(match std::env::consts::OS {
            "linux" => text!("window-graphics-hint-linux"),
            _ => text!("window-graphics-hint"),
        })
    })
}

fn build() -> App {
    let window = Window { title: "labtwin".to_owned(), resolution: SIZE.into(), ..default() };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(LogPlugin { level: Level::ERROR, ..default() })
        // No later frame may come to pick up a shader that was compiled in the background.
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .disable::<PipelinedRenderingPlugin>()
        .disable::<TerminalCtrlCHandlerPlugin>();
    let on_demand = UpdateMode::reactive_low_power(Duration::from_secs(3600));
    let mut app = App::new();
    app.add_plugins((plugins, EguiPlugin::default(), StagePlugin))
        .insert_resource(WinitSettings { focused_mode: on_demand, unfocused_mode: on_demand })
        .add_systems(Startup, add_interface_camera)
        .add_systems(
            PreUpdate,
            drop_unchanged_modifiers
                .after(EguiPreUpdateSet::ProcessInput)
                .before(EguiPreUpdateSet::BeginPass),
        )
        .add_systems(Update, fill_a_small_screen)
        .add_systems(EguiPrimaryContextPass, draw)
        .add_systems(Last, (end_when_due, wait_for_pictures, forget_redraw_requests));
    app
}

fn add_interface_camera(
    mut commands: Commands,
    mut settings: ResMut<EguiGlobalSettings>,
    ending: Res<Ending>,
) {
    settings.auto_create_primary_context = false;
    // Where the mouse happens to be must not show in a screenshot.
    settings.input_system_settings.run_write_window_pointer_moved_messages = ending.screenshot.is_none();
    commands.spawn((PrimaryEguiContext, Camera2d, Msaa::Off, Tonemapping::None));
}

/// Otherwise the timeline would lie below a laptop's edge.
fn fill_a_small_screen(
    monitor: Single<&Monitor, Added<PrimaryMonitor>>,
    mut window: Single<&mut Window>,
    ending: Res<Ending>,
) {
    let screen = monitor.physical_size().as_vec2() / monitor.scale_factor as f32;
    if ending.screenshot.is_none() && screen.cmplt(SIZE.as_vec2() + BARS).any() {
        window.set_maximized(true);
    }
}

fn draw(
    mut commands: Commands,
    mut contexts: EguiContexts,
    mut shell: NonSendMut<Shell>,
    mut stage: ResMut<Stage>,
    mut window: Single<&mut Window>,
    mut drops: MessageReader<FileDragAndDrop>,
    mut is_set_up: Local<bool>,
) -> Result {
    let context = contexts.ctx_mut()?;
    // New fonts can be used only from the next pass on.
    if !std::mem::replace(&mut *is_set_up, true) {
        theme::install(context);
        shell.apply_settings(context);
        let waker = shell.waker().clone();
        context.set_request_repaint_callback(move |request| waker.after(request.delay));
        shell.waker().now();
        return Ok(());
    }
    for event in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = event {
            shell.open_path(path_buf);
        }
    }
    // The wish is a frame old, so the file dialog has gone.
    if let Some((part, path)) = shell.take_picture_wish() {
        let part = part * context.pixels_per_point();
        let save = move |captured: On<ScreenshotCaptured>, mut shell: NonSendMut<Shell>| {
            save_png(&captured.image, Some(part), &path)
                .err()
                .into_iter()
                .for_each(|problem| shell.complain(problem.into()));
        };
        commands.spawn(Screenshot::primary_window()).observe(save);
    }
    let whole =
        egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let began = Instant::now();
    shell.show(&mut egui::Ui::new(context.clone(), "window".into(), whole), &mut stage);
    // For the benchmark.
    if std::env::var_os("LABTWIN_FRAME_TIMES").is_some() {
        eprintln!("frame {} us", began.elapsed().as_micros());
    }
    if stage.is_settling() {
        shell.waker().now();
    }
    let title = shell.title();
    if window.title != title {
        window.title = title;
    }
    Ok(())
}

/// bevy_egui reports the modifier keys in every frame, and egui answers any event with another frame.
fn drop_unchanged_modifiers(mut inputs: Query<&mut EguiInput>, mut last: Local<egui::Modifiers>) {
    for mut input in &mut inputs {
        input.events.retain(|event| match event {
            egui::Event::ModifiersChanged(now) => std::mem::replace(&mut *last, *now) != *now,
            _ => true,
        });
    }
}

/// bevy_egui asks for a frame at once even where egui wants one later, which would spin a core.
fn forget_redraw_requests(mut requests: ResMut<Messages<RequestRedraw>>) {
    requests.clear();
}

fn end_when_due(
    mut commands: Commands,
    mut shell: NonSendMut<Shell>,
    mut ending: ResMut<Ending>,
    mut close_requests: MessageReader<WindowCloseRequested>,
    mut exit: MessageWriter<AppExit>,
) {
    let mut is_due = close_requests.read().count() > 0 || ending.is_interrupted.load(Ordering::Relaxed);
    is_due |= shell.wants_to_quit() || ending.is_photographed;
    if ending.screenshot.is_none() {
        is_due |= shell.is_over() == Some(true);
    } else if shell.is_over() != Some(false) {
        ending.frames_since_the_end += 1;
        if ending.frames_since_the_end == FRAMES_BEFORE_A_SCREENSHOT {
            commands.spawn(Screenshot::primary_window()).observe(keep_screenshot);
        }
        shell.waker().now();
    }
    if is_due && ending.outcome.is_empty() {
        let mut outcome = shell.close();
        ending.problems.drain(..).for_each(|problem| outcome.problems.push(problem.into()));
        let _ = ending.outcome.send(outcome);
        exit.write(AppExit::Success);
    }
}

/// A screenshot takes a few frames to come back.
fn wait_for_pictures(shell: NonSend<Shell>, wanted: Query<(), With<Screenshot>>) {
    if !wanted.is_empty() {
        shell.waker().now();
    }
}

fn keep_screenshot(captured: On<ScreenshotCaptured>, mut ending: ResMut<Ending>) {
    let problem = ending.screenshot.as_ref().and_then(|path| save_png(&captured.image, None, path).err());
    ending.problems.extend(problem);
    ending.is_photographed = true;
}

fn save_png(picture: &Image, part: Option<egui::Rect>, path: &Path) -> Result<(), Text> {
    let failure = |cause: String| text!("file-unwritable", path = path.display().to_string(), cause = cause);
    let picture = picture.clone().try_into_dynamic().map_err(|error| failure(error.to_string()))?;
    let picture = match part {
        Some(part) => {
            picture.crop_imm(part.left() as u32, part.top() as u32, part.width() as u32, part.height() as u32)
        }
        None => picture,
    };
    let mut png = Cursor::new(Vec::new());
    picture
        .to_rgb8()
        .write_to(&mut png, image::ImageFormat::Png)
        .map_err(|error| failure(error.to_string()))?;
    save_file(path, png.get_ref())
}
