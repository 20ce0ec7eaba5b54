### What is around every page, what forms and lists are made of, and dates.

## The header and the footer

language-name = Español
frame-language = Idioma
frame-skip = Saltar al contenido principal
frame-demo = Demo.
frame-demo-made-up = Todas las personas son inventadas.
frame-demo-switch = Cambiar de persona
frame-demo-mailbox = Buzón
frame-switch = Cambiar
frame-sign-out = Cerrar sesión
frame-acting-for = Está actuando en nombre de { $name }

# Read out after the number of unread notices.
frame-unread = sin leer
frame-footer = { $hospital } usa CareCircle. Cada acceso a una historia clínica queda registrado.

## The menu

menu-label = Principal
menu-home = Inicio
menu-team = Equipo
menu-record = Historia
menu-history = Accesos
menu-choices = Decisiones
menu-notices = Avisos

## Forms

form-error = Error:
form-problem = Hay un problema
form-cancel = Cancelar
form-continue = Continuar
form-save = Guardar
form-remove = Quitar
form-change = Cambiar
form-approve = Aprobar
form-deny = Rechazar
form-day = Día
form-month = Mes
form-year = Año
form-enter-date = Escriba una fecha real, como 2027-03-31
form-enter-email = Escriba una dirección de correo como nombre@example.com
finder-prompt = Escriba parte del nombre
finder-find = Buscar
finder-nobody = No hay nadie con ese nombre. Pruebe con menos letras.
finder-choose = Elija en la lista.
finder-failed = No hemos podido buscar. Pulse el botón para intentarlo de nuevo.
finder-more = Hay más personas. Escriba más letras del nombre.

# Read out as the results of a search change.
finder-offered = En la lista: { $count }. Pulse la flecha hacia abajo para llegar a ella.

## Pages that keep up by themselves

live-new-notice = Tiene un aviso nuevo
live-close = Cerrar
live-following = Esta página se actualiza sola.
live-cut-off = Esta página ha dejado de actualizarse y puede no estar al día.
idle-soon = Su sesión se cerrará pronto
idle-why = Para proteger la historia clínica, cerramos su sesión si lleva un rato sin hacer nada.
idle-too-long = Su sesión lleva mucho tiempo abierta. Termine lo que está haciendo y vuelva a iniciar sesión.
idle-time-left = Tiempo restante:
idle-stay = Seguir en la sesión
idle-ended = Su sesión se ha cerrado
idle-unsent = Lo que escribió sigue aquí. Cuando lo envíe, le pediremos antes que inicie sesión.
idle-sign-in = Volver a iniciar sesión
idle-back-to-form = Volver a lo que escribió

## Lists

list-search = Buscar
list-search-by-title = Buscar por título
list-clear = Borrar
list-no-match = No hay nada que coincida con su búsqueda.
list-kind = Tipo
list-all-kinds = Todos los tipos
list-nothing-happened = Aquí no ha pasado nada.
list-pages = Páginas
list-position = { $first } a { $last } de { $total }
list-previous = Anterior
list-next = Siguiente
list-newest = Más recientes
list-older = Más antiguos

# The last item, and those before it with commas between them.
list-and = { $others } y { $last }

## Facts

fact-who = Quién
fact-what = Qué
fact-when = Cuándo
fact-why = Por qué
fact-how-long = Por cuánto tiempo
fact-name = Nombre
fact-someone = Alguien
fact-hospital = El hospital

## Dates and times

date-month-name =
    { $month ->
        [1] enero
        [2] febrero
        [3] marzo
        [4] abril
        [5] mayo
        [6] junio
        [7] julio
        [8] agosto
        [9] septiembre
        [10] octubre
        [11] noviembre
       *[12] diciembre
    }
date-day = { $day } de { date-month-name } de { $year }
date-month = { date-month-name } de { $year }

# A heading.
date-weekday =
    { $weekday ->
        [1] Lunes
        [2] Martes
        [3] Miércoles
        [4] Jueves
        [5] Viernes
        [6] Sábado
       *[7] Domingo
    }, { $date }
date-today = Hoy
date-yesterday = Ayer
date-now = Ahora
date-moment = { $date } a las { $time }

# Stands wherever a time alone could.
date-time-on-day = { $time } del { $day } de { date-month-name }

# Stands for $until, as a date-moment does.
date-end-of = final del { $date }
date-hours =
    { $count ->
        [one] { $count } hora
       *[other] { $count } horas
    }
