### Why something could not be done, and what to do next.

## Refusals, with no full stop, that patients and proxies can meet

refusal-cannot-be-chosen = No se puede elegir a esta persona. Elija a otra
refusal-oneself = No puede hacer esto cuando se trata de usted. Tiene que hacerlo otra persona
refusal-not-in-future = Elija una fecha de fin que aún no haya pasado
refusal-not-shareable = Solo los documentos clínicos se pueden compartir con un equipo
refusal-case-closed = Este caso está cerrado. El médico principal puede abrir uno nuevo
refusal-not-a-member = Esta persona ya no está en este equipo
refusal-patient-only = Esto solo puede hacerlo el paciente
refusal-no-request = Esta solicitud ha cambiado o ya se ha respondido. No se ha aprobado nada
refusal-proxy-limit = Esta decisión la tomó el paciente, o le corresponde tomarla. Solo el paciente puede cambiarla
refusal-bad-password = Esa no es su contraseña
refusal-throttled = Ha habido demasiados intentos. Espere 15 minutos y vuelva a intentarlo
refusal-bad-code = Ese código no es correcto o ya se ha usado. Pruebe con el siguiente
refusal-codes-throttled = Ha habido demasiados códigos incorrectos. Espere un minuto o use uno de sus códigos de recuperación
refusal-codes-stopped = Ha habido tantos códigos incorrectos que su aplicación está bloqueada. Use uno de sus códigos de recuperación o pregunte en el hospital
refusal-bad-invitation = Ya se ha usado, ha caducado o está mal escrito. Revíselo o pida uno nuevo en el hospital
refusal-provider-failed = No se terminó de iniciar sesión con su cuenta de trabajo. Inténtelo de nuevo o pregunte al servicio de informática
refusal-unknown-to-provider = Esa cuenta de trabajo no se puede usar aquí. Compruebe que es la suya o pregunte a un administrador de CareCircle

## Refusals that are meant for staff

refusal-purpose = Indique su motivo
refusal-risk = Antes hace falta una aprobación. Se ha preguntado al paciente y a los administradores, y recibirá un aviso si alguno dice que sí
refusal-off-shift = No está de turno. Amplíe su turno desde el panel de emergencias o pregunte a un administrador
refusal-window-closed = La intervención de su equipo en esta emergencia ha terminado. Un equipo que siga en ella puede volver a invitarles
refusal-not-treating = Su equipo no ha empezado a atender
refusal-cannot-start = Solo una central de llamadas o un equipo del hospital puede iniciar una emergencia
refusal-cannot-end = Solo un equipo del hospital puede dar el alta, y no la persona que inició la emergencia. Pídaselo a un colega
refusal-already-in-session = Ese equipo ya está en la emergencia de este paciente
refusal-already-treating = Su equipo ya ha empezado a atender
refusal-cannot-extend = No puede ampliar este turno. Pida uno nuevo a un administrador
refusal-withheld = No puede añadir esto. Hable con el paciente o con su médico principal
refusal-pending = El paciente aún no ha respondido. Recibirá un aviso cuando pueda empezar
refusal-not-a-lead = Esto solo puede hacerlo quien dirige el caso. Pídaselo
refusal-not-the-doctor = Esto solo puede hacerlo el médico principal. Pídaselo
refusal-not-in-force = Esto solo puede hacerlo un miembro actual del equipo
refusal-already-member = Esta persona ya está en este equipo, o espera para entrar
refusal-team-full = El equipo está completo. Quite a alguien primero
refusal-role-full = El equipo no admite más personas con esa función. Elija otra
refusal-too-many-leads = El equipo no admite más personas que lo dirijan. Elija otra función
refusal-is-a-delegate = No se puede cambiar la función de un sustituto. Quítelo y añádalo como miembro
refusal-cannot-delegate = Quienes dirigen o sustituyen no pueden delegar. Pida a quien dirige el caso que añada a su colega
refusal-cannot-take-tasks = No se pueden dar tareas a quienes asesoran o coordinan. Elija a otra persona
refusal-not-assignee = Esta tarea no es suya. Quien dirige el caso puede asignársela
refusal-task-started = Esta tarea ya se ha empezado
refusal-task-not-started = Esta tarea no se ha empezado o ha caducado. Empiécela primero
refusal-task-finished = Esta tarea está terminada
refusal-part-of-pathway = Esta tarea es parte de una vía clínica. Quien dirige el caso puede detener la vía
refusal-lacks-role = La vía clínica necesita otro tipo de personal para esta tarea
refusal-out-of-turn = No es el turno de este paso. Mire por dónde va la vía clínica
refusal-pathway-ended = Esta vía clínica ha terminado. Quien dirige el caso puede volver a empezarla
refusal-separation = La vía clínica necesita a otra persona para esta tarea
refusal-binding = La vía clínica necesita para esta tarea a la misma persona que para otra
refusal-uses-portal = Este paciente usa el portal, así que responde allí por su cuenta
refusal-two-step-required = El personal no puede desactivar la verificación en dos pasos. Puede pasarla a otro teléfono

## Pages that could not be given: a heading, and advice

failure-home = Ir a la página de inicio
failure-refused = Eso no se puede hacer
failure-not-found = No se encuentra la página
failure-not-found-advice = Esa página no existe, o usted no tiene acceso a ella. Si la necesita para atender a un paciente, pregunte a su médico principal o a quien dirige el caso.
failure-too-large = Es demasiado para enviarlo
failure-too-large-advice = No se ha guardado nada. Vuelva atrás y envíe menos de una vez.
failure-unsure = Este formulario ya se envió
failure-unsure-advice = No sabemos si se guardó. Compruébelo antes de volver a enviarlo.
failure-broken = Lo sentimos, algo ha fallado
failure-broken-advice = El fallo es nuestro, no suyo. Vuelva a intentarlo dentro de un minuto. Si la atención no puede esperar, llame al hospital.
failure-other-site = No se ha aceptado ese formulario
failure-other-site-advice = Venía de otra página web, así que no se ha hecho nada. Vuelva a empezar desde la página de inicio.
failure-too-slow = Ha tardado demasiado en llegar
failure-too-slow-advice = No se ha guardado nada. Compruebe su conexión, vuelva atrás y envíelo de nuevo.
failure-too-many = Demasiadas peticiones a la vez
failure-too-many-advice = No se ha guardado nada. Espere unos segundos y vuelva a cargar esta página.
