//! Makes the instances of programs, and the routines that run them.

use labtwin_text::text;

use super::place::Target;
use super::{Checker, Item};
use crate::Task;
use crate::ir::{Expr, Stmt};
use crate::model::{GLOBALS, RecordKind, Storage, Type, Variable};
use crate::project::{Home, Project};
use crate::report::Span;
use crate::scalar::{Num, Scalar};
use crate::syntax::ast::{self, Argument, File, Name, Qualifiers};

/// A task, and each of its programs with its arguments.
type Plan<'a> = (Task, Vec<(Variable, &'a [Argument])>);

impl<'a> Checker<'a> {
    pub(super) fn tasks(&mut self, project: &Project, files: &'a [File], programs: &[usize]) {
        let mut configurations = files.iter().flat_map(|file| &file.configurations);
        let plans = match (configurations.next(), &project.classes) {
            (Some(_), _) => self.configured(files),
            (None, Some(classes)) => {
                let plan = |(task, members): &(Task, Vec<(String, usize)>)| {
                    let instance = |(name, program): &(String, usize)| {
                        let record = programs[*program];
                        Some((
                            self.instantiate(name, self.model.records[record].span, record, false)?,
                            &[][..],
                        ))
                    };
                    (task.clone(), members.iter().filter_map(instance).collect())
                };
                classes.iter().map(plan).collect()
            }
            (None, None) => vec![self.unconfigured()],
        };
        for second in configurations {
            self.report.error(second.span, text!("st-second-configuration"));
        }
        self.apply_settings();
        let instances: Vec<&Variable> =
            plans.iter().flat_map(|(_, programs)| programs).map(|(instance, _)| instance).collect();
        for is_start in [true, false] {
            self.entry_routine(|this, body| {
                for instance in &instances {
                    let Type::Record(record) = instance.ty else { continue };
                    let (outline, address) =
                        (&this.outlines[record], Expr::int(Num::U32, instance.spot.address));
                    let routine = if is_start { outline.start } else { outline.exit };
                    body.extend(routine.map(|it| {
                        Stmt::Evaluate(this.call_routine(it, vec![address], Num::Bool, instance.span))
                    }));
                }
            });
        }
        for (task, programs) in &plans {
            self.model.tasks.push(task.clone());
            self.entry_routine(|this, body| {
                for (instance, arguments) in programs {
                    if matches!(instance.ty, Type::Record(record) if this.outlines[record].body.is_some()) {
                        let target = Target::new(instance.place(), instance.ty.clone(), instance.span);
                        this.call_block(target, &arguments.iter().collect::<Vec<_>>(), instance.span, body);
                    }
                }
            });
        }
    }

    fn instantiate(&mut self, name: &str, span: Span, record: usize, is_retained: bool) -> Option<Variable> {
        let is_public =
            self.model.records[record].variables.iter().any(|variable| variable.qualifiers.is_public);
        let mut instance =
            Variable::new(name, span, Qualifiers { is_retained, is_public, ..Qualifiers::default() });
        instance.ty = Type::Record(record);
        self.place_variable(GLOBALS, &mut instance)?;
        let index = self.add_variable(GLOBALS, instance.clone());
        self.globals.entry((Home::Global, self.rules.key(name))).or_insert(index);
        Some(instance)
    }

    /// With no configuration, every program runs in every scan.
    fn unconfigured(&mut self) -> Plan<'a> {
        let mut programs = Vec::new();
        for record in 0..self.model.records.len() {
            let known = &self.model.records[record];
            let (name, span) = (known.name.clone(), known.span);
            if known.kind == RecordKind::Program {
                if programs.len() == 1 && self.outlines[record].home == Home::Global {
                    self.report
                        .warning(span, text!("st-programs-unconfigured"))
                        .hint(text!("st-configuration-hint"));
                }
                programs
                    .extend(self.instantiate(&name, span, record, false).map(|instance| (instance, &[][..])));
            }
        }
        (Task::default(), programs)
    }

    fn configured(&mut self, files: &'a [File]) -> Vec<Plan<'a>> {
        let mut plans: Vec<Plan<'a>> =
            files.iter().flat_map(|file| &file.tasks).map(|task| (self.task(task), Vec::new())).collect();
        // A program with no task runs in every scan, after all others.
        plans.push((Task { priority: u32::MAX, ..Task::default() }, Vec::new()));
        for ast::Instance { name, is_retained, task, program, arguments } in
            files.iter().flat_map(|file| &file.instances)
        {
            if let Some(&earlier) = self.globals.get(&(Home::Global, self.rules.key(&name.text))) {
                self.declared_twice(name, self.model.records[GLOBALS].variables[earlier].span);
            }
            let wanted = task.as_ref().map_or(String::new(), |task| self.rules.key(&task.text));
            let plan = plans.iter().position(|(known, _)| self.rules.key(&known.name) == wanted);
            if let (None, Some(task)) = (plan, task) {
                let hint =
                    self.report.suggest(&task.text, plans.iter().map(|(known, _)| known.name.as_str()));
                self.report.error(task.span, text!("st-task-unknown", name = &task.text)).hint(hint);
            }
            let instance = self
                .program(program)
                .and_then(|record| self.instantiate(&name.text, name.span, record, *is_retained));
            if let Some((plan, instance)) = plan.zip(instance) {
                plans[plan].1.push((instance, arguments));
            }
        }
        let runs = |record| {
            plans
                .iter()
                .flat_map(|plan| &plan.1)
                .any(|(instance, _)| instance.ty.is_same(&Type::Record(record)))
        };
        for (record, known) in self.model.records.iter().enumerate() {
            if known.kind == RecordKind::Program && !runs(record) {
                self.report.warning(known.span, text!("st-program-unused", name = &known.name));
            }
        }
        plans.retain(|(_, programs)| !programs.is_empty());
        plans.sort_by_key(|(task, _)| task.priority);
        plans
    }

    fn program(&mut self, name: &Name) -> Option<usize> {
        match self.item(&name.text) {
            Some(Item::Unit(record)) if self.model.records[record].kind == RecordKind::Program => {
                Some(record)
            }
            _ => {
                let programs = self.model.records.iter().filter(|known| known.kind == RecordKind::Program);
                let hint = self.report.suggest(&name.text, programs.map(|known| known.name.as_str()));
                self.report.error(name.span, text!("st-program-unknown", name = &name.text)).hint(hint).fail()
            }
        }
    }

    fn task(&mut self, written: &ast::Task) -> Task {
        let mut task = Task { name: written.name.text.clone(), ..Task::default() };
        for Argument { name, value, .. } in &written.settings {
            match name.as_ref().map_or(String::new(), |name| name.text.to_ascii_uppercase()).as_str() {
                "INTERVAL" => {
                    let interval = self.expression(value, None).and_then(|interval| {
                        let scalar = interval
                            .ty
                            .scalar()
                            .filter(|scalar| *scalar == Scalar::Ltime)
                            .unwrap_or(Scalar::Time);
                        Some(self.constant_of(value, &Type::Scalar(scalar))?.int() * scalar.tick()?)
                    });
                    task.period_ns = interval
                        .and_then(|interval| u64::try_from(interval).ok())
                        .filter(|period| *period > 0);
                }
                "PRIORITY" | "NUMBER" => {
                    task.priority = self.integer_between(value, 0, u16::MAX.into()).unwrap_or(0) as u32
                }
                _ => {
                    _ = self
                        .report
                        .error(name.as_ref().map_or(value.span, |name| name.span), text!("st-task-setting"))
                }
            }
        }
        task
    }

    /// The initial values of VAR_CONFIG.
    fn apply_settings(&mut self) {
        for (path, setting) in self.settings.clone() {
            let Some(initial) = &setting.initial else { continue };
            // The path may start with the resource's name.
            let skipped = usize::from(path.len() > 1 && self.find_variable(&path[0].text).is_none());
            let mut names = path[skipped..].iter().chain([&setting.name]).cloned();
            let root =
                names.next().map(|name| ast::Expr { span: name.span, kind: ast::ExprKind::Name(name) });
            let member = |owner: Option<ast::Expr>, name: Name| {
                owner.map(|owner| ast::Expr {
                    span: name.span,
                    kind: ast::ExprKind::Member(owner.into(), name),
                })
            };
            let Some(target) =
                names.take(crate::limits::NESTING).fold(root, member).and_then(|path| self.place(&path))
            else {
                continue;
            };
            self.usage.set(&target);
            let Some(init) = self.initial(initial, &target.ty).filter(|_| target.place.is_constant()) else {
                continue;
            };
            let spot = target.place.spot();
            let variable = Variable::new("", target.span, Qualifiers::default());
            self.write_first_value(&Variable {
                ty: target.ty,
                storage: Storage::Fixed,
                spot,
                initial: vec![init.into()],
                ..variable
            });
        }
    }
}
