// What the made-up screens say. Some faults are worded as no list of phrases foresees, and some healthy words sound like faults.
const list = (text) => text.trim().split(/\s*[|\n]\s*/);

export const NOUNS = list(
  'orders|invoices|projects|tasks|messages|recipes|patients|bookings|reports|files|members|tickets',
);
export const MENU =
  list(`Dashboard|Overview|Orders|Customers|Reports|Settings|Calendar|Inbox|Billing|Team|Profile|Library
  Analytics|Übersicht|Einstellungen|Inicio|Clientes|Accueil|Relatórios|Error log|Issues|Help`);
export const NAMES = list('Ada Quinn|Ben Ortiz|Chloe Park|Dev Patel|Elif Kaya|Finn Berg|Gus Adler|Hana Sato|Ivo Novak');
export const FIELDS = list(
  'Email|Password|Full name|Phone|Title|Description|Due date|Address|Senha|Adresse|Amount|Category',
);
export const BUTTONS = list(
  'Save|Continue|Create|Export|Sign in|Get started|Learn more|Cancel|Delete|Speichern|Guardar|Add new',
);
export const CELLS = list(
  'Shipped|Active|Paid|Pending|Failed|Draft|Error|Not started|No owner|None|Missing|Expired|Done|Open',
);
export const SENTENCES = list(`
  Keep track of everything your team is working on|Manage your account and your preferences here
  Plan the week ahead and share it with your family|We never share your details with anybody else
  You cannot change this later, so choose with care|No credit card is needed to begin your trial
  Report a problem or ask our support team a question|Don't have an account? Create one for free
  Gestiona tus clientes y sus pedidos en un solo lugar|Verwalte deine Projekte und Aufgaben an einem Ort
  Retrouvez ici tous vos documents et vos factures|Acompanhe os resultados da sua equipe em tempo real
  Upload a file to see how the numbers compare|Select a plan that suits the size of your business
  Fix issues faster with alerts on every failed build|Did not get the code? We can send it again
  The harbour opens at six and closes after sunset|Prices do not include tax or delivery charges`);
export const HEADLINES =
  list(`Welcome back|Your journey starts here|Sign in to your account|Create an account|Choose a plan
  Build something great|Bienvenido de nuevo|Anmelden|Weekly summary|Pick a date|Start your first project today|Quick actions`);
export const GOOD_NEWS =
  list(`Your changes were saved|Payment complete|Thank you for your order|Message sent successfully
  All checks passed|Welcome aboard|Erfolgreich gespeichert|Check your inbox for a link|No errors found`);
export const RED_BY_DESIGN =
  list(`This action cannot be undone|Delete this account permanently|3 invoices are overdue this week
  Danger zone: remove all data|Sale ends tonight: 40% off shoes|Blood pressure above the usual range|Only two seats left at this price
  High priority tasks for this morning|Running in demo mode for this session`);

export const ERRORS = list(`
  Something went wrong|Failed to load {}|Could not save your changes|Unable to connect to the server|Network error|Error: request was aborted
  The service is not available right now|Invalid email or password|Database error saving new user|Your session has expired
  This email address is already in use|Authentication is not configured|We hit a snag fetching your {}|An unexpected error occurred
  You do not have permission to view {}|Unexpected token in the reply is not valid JSON|Error fetching {}|Login failed, please retry
  The {} could not be retrieved|Our servers are having a bad day|This browser is unsupported|API key is missing or wrong
  Daten konnten nicht geladen werden|Ungültige Anmeldedaten|Erreur lors du chargement|Identifiants invalides|Error al cargar los datos
  Credenciales incorrectas|Erro ao carregar os dados|Não foi possível entrar|Falha na conexão com o servidor|Errore durante il caricamento
  Er is een fout opgetreden|Kon de gegevens niet laden|Fejl ved indlæsning af data|Noe gikk galt, prøv igjen|Nie udało się pobrać danych
  Došlo k chybě při načítání|Bir hata oluştu|Gagal memuat data|Jokin meni pieleen palvelimella|Valami elromlott a szerveren`);
export const ERROR_PAGES =
  list(`404|500|Page not found|404 - Not Found|Access denied|Oops!|Internal Server Error|Application error|Seite nicht gefunden
  Página não encontrada|Pagina non trovata|Unsupported browser|Service unavailable|We can't find that page|Connection problem`);
export const TRACES =
  list(`TypeError: rows.map is not a function|at renderList (src/list.js:14:9)|at App (src/app.tsx:31:5)|Call Stack
  Cannot find module './config'|at run (node_modules/runner/index.js:88:2)|ReferenceError: user is not defined`);
export const BARE_REPLIES =
  list(`Cannot GET /{}|{"detail":"Not Found"}|{"error":"unauthorized","status":401}|upstream connect error or reset before headers
  This host is served under another base path, did you mean to open that one instead?|Not Found|Forbidden`);
export const EMPTIES = list(`
  No {} yet|No {} found|No results|Nothing here yet|You have no {}|Your list is empty|No {} match your filters|No data available|No {}
  You're all caught up|There are no {} to show|Create your first item|Your {} will appear here|It's quiet in here|Start a conversation to begin
  Keine Einträge vorhanden|Aucun élément pour le moment|No hay datos disponibles|Nenhum registro encontrado|Nessun cliente|Geen resultaten
  Ingen data å vise|Brak wyników|Žádné položky|Kayıt bulunamadı|Belum ada data|Sin actividad reciente|Sem resultados`);
export const EMPTY_CAPTIONS =
  list(`Get started by adding your first one|Try adjusting your search|They will show up here once added
  Inizia aggiungendo il primo elemento|Come back a little later|Lege deinen ersten Eintrag an`);
export const WAITS =
  list(`Loading...|Loading {}...|Loading|Please wait...|Fetching {}...|Redirecting to dashboard...|Checking your session...
  Carregando...|Caricamento...|Cargando datos...|Wird geladen...|Laden...|Ładowanie...|Laster inn...|Memuat...|Initializing application|Hang tight...`);
export const PROMPTS = list(
  'Search...|Type a message...|Select an option...|Buscar...|Suchen...|Read more...|Meeting notes for...',
);
