// The phrases that mark each state, in English, German, French, Spanish, Chinese and Japanese.
// Patterns are matched against folded text: lower case, no accents. A space in a pattern may be missing in the text.

export const fold = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase()
    .replace(/[’‘`´]/g, "'")
    .replace(/ß/g, 'ss')
    .replace(/。/g, '.')
    .replace(/\s+/g, ' ')
    .trim();

const anyOf = (...patterns: string[]): RegExp =>
  new RegExp(patterns.map((pattern) => pattern.replaceAll(' ', ' ?').replaceAll("'", "'?")).join('|'), 'u');

/** Pages that a browser, server or framework shows in place of the app. */
export const CRASH = anyOf(
  "this (site|page) (can't be reached|isn't working|could not be found|can't be found|couldn't load)",
  'err_[a-z_]{6,}',
  'dns_probe',
  'aw, snap',
  'refused to connect',
  "safari can(no|')t (open|connect|find)",
  'trouble finding that site',
  '(unhandled|uncaught) (runtime|promise)? (errors?|rejection|exception)',
  'application error',
  'client-side exception',
  'failed to (compile|resolve import)',
  'compiled with problems',
  '\\[plugin:',
  'module not found',
  '^(uncaught )?(type|reference|syntax|range|runtime|chunkload) ?error\\b',
  'cannot read propert',
  'is not (defined|a function)$',
  'traceback \\(most recent',
  '^cannot (get|post) /',
  'whitelabel error page',
  'internal server error',
  'bad gateway',
  'service (temporarily )?unavailable',
  'gateway time-?out',
  'quit unexpectedly',
  "(keeps stopping|has stopped( working)?|isn't responding)[.]?$",
  'fatal error',
  'website ist nicht erreichbar',
  'site est inaccessible',
  'no se puede acceder a este sitio',
  '无法访问此网站',
);

export const ERROR = anyOf(
  'something (has )?(went|gone) wrong',
  '\\b(oops|whoops|uh-oh)\\b',
  'error (has )?occurred',
  '(unexpected|unknown|network|server|connection) error',
  '^error(:| response| code| loading| fetching| while| saving| \\d)',
  '^failed to \\w',
  "^(sorry, )?(we (were |are )?)?(unable to|could not|couldn't|cannot|can't) (load|connect|fetch|save|open|reach|complete|process|sign|log|get|retrieve|start|send|create|delete|read|find (that|the|this) page)",
  '^[a-z-]+( [a-z-]+){0,2} failed([.!:]|$)',
  "(can't|cannot|could not|couldn't) be (opened|loaded|saved|completed|reached|displayed)",
  'there (was|is|has been) (a problem|an error|an issue)',
  '^(http )?(error )?(40[0-4]|50[0-4])(\\.\\d+)?\\W*(\\||not|page|error|forbidden|unauth|bad|seite)',
  '^(the )?(page|file|resource)? not found',
  "page (you.*)?(doesn't|does not) exist",
  'no (internet|network)( connection)?\\W*$',
  "you('re| are) offline",
  'connection (lost|refused|timed out)',
  'access denied',
  'permission denied',
  '^(forbidden|unauthorized|not authenticated|not authorized)\\W*$',
  'is damaged',
  "^unsupported browser|support (this|your) browser|browser (is not supported|can't run)",
  '^(invalid|incorrect|wrong) (credentials|password|(email|username) or password)',
  'request (timed out|failed)',
  'schief ?gelaufen',
  'fehler (ist )?aufgetreten',
  'fehlgeschlagen',
  '^fehler( beim|:)',
  'konnten? nicht \\w+ werden',
  'seite (wurde )?nicht gefunden',
  'keine (internet|netzwerk)?verbindung',
  'zugriff verweigert',
  "erreur (est survenue|s'est produite|inattendue|de |lors)",
  '^impossible d',
  '^echec d',
  'a echoue',
  'page (introuvable|non trouvee)',
  '(pas de|aucune) connexion',
  'acces refuse',
  'mal passe',
  'algo (salio|ha salido|fue) mal',
  '(producido|ocurrido|ocurrio|produjo) un error',
  '^error (al|de|inesperado)',
  '^no se (pudo|ha podido|puede|pudieron)',
  'pagina no encontrada',
  'sin conexion',
  'acceso denegado',
  '出错了',
  '(发生|出现|网络|服务器|系统|未知).{0,2}(错误|异常)',
  '(加载|请求|连接|保存|登录|操作|提交|上传)失败',
  '页面(不存在|未找到|走丢)',
  '找不到(该)?页面',
  '无法(连接|加载|访问|打开)',
  '(エラー|問題)が(発生|起き)',
  '(通信|サーバー?|ネットワーク)エラー',
  '失敗しました',
  '(接続|アクセス)できません',
  '読み込めません',
  'ページが見つかりません',
);

/** A word that means an error only as the headline of an otherwise bare screen. */
export const BARE_ERROR = anyOf('^(error|failed|failure|fehler|erreur|错误|エラー|40[34]|50[023])\\W*$');

/** Says in so many words that a search or list found nothing. */
export const NOTHING_FOUND = anyOf(
  '^(sorry,? )?(no|0|zero) (search |matching )?(results?|match(es)?)\\b',
  '^(no|0) \\w.{0,40}(found|match(ed|es)?)\\b',
  'nothing (found|match)',
  "(couldn't|could not|didn't|did not) (find|match) any",
  'keine (such)?(ergebnisse|treffer)',
  '^(es wurden )?keine? .{2,30}gefunden',
  'nichts gefunden',
  'aucun resultat',
  '^aucune? .{2,30}trouve',
  'sin resultados',
  'no (hay|se (han )?encontr\\w+) (ningun )?(resultados?|coincidencias)',
  '^no se (han )?encontr',
  '(没有|未|没)(找到|搜索到|查询到)',
  '无(搜索|匹配)?结果',
  '没有(相关|匹配)',
  '見つかりません',
  '結果.{0,3}(ありません|なし)',
  '該当.{0,10}(ありません|なし)',
);

export const EMPTY = new RegExp(
  `^no [a-z][a-z'-]+( [a-z'-]+){0,5}[.!]*$|^(keine?|noch keine?|aucune?|pas encore d|pas de|no hay|(aun|todavia) no (hay|tienes)|ningun[ao]?) ?[a-z']{3,}( [a-z'-]+){0,4}[.!]*$|${
    anyOf(
      '^no \\w.{0,40}(yet|to (show|display)|available)\\b',
      '^nothing (here|to (show|see|display|do)|yet|in|scheduled)',
      "(is|it's|looks) (currently )?empty",
      "^you (don't|do not|haven't|have not|have no) .{0,40}(any|yet)",
      '^you have no',
      '^there (are|is) (no|nothing)',
      '^empty\\W*$',
      'ist leer',
      'est vide',
      'rien a afficher',
      'esta vaci[ao]',
      'nada (que mostrar|por aqui)',
      '暂无',
      '暂时没有',
      '还没有',
      '^没有.{1,6}$',
      '(列表|内容|购物车)为空',
      '空空如也',
      '无数据',
      'ありません',
      'まだ.{0,12}ません',
    ).source
  }`,
  'u',
);

/** Starts like an empty state and is an option, a promise or good news. */
export const NOT_EMPTY = anyOf(
  '^no,? (thanks|thank|errors?|issues|problems|warnings|conflicts|threats|vulnerab|credit|ads|fees?|hidden|limits?|commitment|account|sign|set-?up|code|need|worries|way|more|longer|one|repeat|due date|priority|preference|changes|action|updates?|extra|cost|contract|reply|gracias|file (chosen|selected))',
  '^keine (fehler|probleme|werbung|kreditkarte)',
  '^aucune? (erreur|probleme)',
  '^no hay (errores|problemas)',
  '^no .{2,20}(required|needed)',
  '\\?$',
  '(問題|エラー).{0,2}ありません',
);

export const LOADING = anyOf(
  '^(now |still )?loading( (?!dock|zone|bay|time|speed|state|indicator|screen)[a-z]+){0,3}[.… ]*(\\d+ ?%)?$',
  '^please wait',
  '^(one|just a) (moment|sec)',
  '(wird|werden) geladen',
  '^(ladt|laden|lade \\w+)[.… ]*$',
  'bitte warten',
  '^chargement',
  'veuillez patienter',
  '^cargando',
  '(por favor,? )?espere\\b',
  '加载中',
  '正在(加载|载入)',
  '请稍[候后等]',
  '載入中',
  '読み?込み?中',
  'ロード中',
  'お待ち',
);

/** "Saving…", "Placing bid...": work in progress, when it is all that the screen says. */
export const IN_PROGRESS =
  /^(?!(some|no|every|any)thing|meeting|setting\b|morning|evening|shopping|marketing)[a-z]{2,}(ing|ando|iendo)( ?[a-z]+){0,4} ?[.…]+$/;

export const FILLER = anyOf(
  'lorem ipsum',
  'dolor sit amet',
  'consectetur adipisc',
  'eiusmod tempor',
  'ut enim ad minim',
  'duis aute irure',
  'excepteur sint occaecat',
  '^(your|insert|add|some|sample|dummy|placeholder) (text|title|content|heading) (goes )?here',
  '^(title|text|content|description) goes here',
  '^(placeholder|dummy) text$',
  'blindtext',
  '占位(文本|符)',
  'ダミーテキスト',
);

export const UNFINISHED = anyOf(
  '^(coming soon|under construction|not (yet )?implemented|todo:.*|tbd|placeholder|hello,? world|work in progress)\\W*$',
  '^.{0,45}(coming soon|under (construction|development)|not (yet )?implemented( yet)?|will be implemented( here)?)\\W*$',
  '^(em breve|em construcao|in arrivo|binnenkort beschikbaar)\\W*$',
  'edit src/app\\.[jt]sx? and save',
  'get started by editing',
  '^(demnachst verfugbar|bientot disponible|proximamente|敬请期待|即将推出|準備中)\\W*$',
);

export const ASKS_PERMISSION = anyOf(
  'would like to (access|send|use|find|control|record)',
  'wants to\\b',
  '^allow .{2,60} to (access|use|send|track|take|record)',
  'mochte .{0,40}(zugreifen|senden|verwenden)',
  'souhaite (acceder|vous envoyer|utiliser)',
  'quiere (acceder|enviarte|usar)',
  '想(要)?(访问|给.发送|使用)',
  'アクセス.*求め',
);

export const PERMISSION_BUTTON = anyOf(
  "^(don't allow|block|deny|never allow|allow (once|while.*)|while using the app|nicht erlauben|ne pas autoriser|refuser|no permitir|不允许|許可しない)( (allow|ok))?$",
);

export const MENU_WORDS =
  /file|edit|view|window|help|ablage|bearbeiten|darstellung|fenster|hilfe|fichier|edition|presentation|fenetre|aide|archivo|edicion|ventana|ayuda|文件|编辑|显示|窗口|帮助|編集|表示/g;
