// Word stems that lean towards a state, in many languages. None decides alone: each is weighed with its place and colour.
// They are matched against folded text.

const stems = (list: string): RegExp =>
  new RegExp(
    list
      .trim()
      .split(/\s*[,\n]\s*/)
      .join('|'),
    'u',
  );

export const FAILURE = stems(String.raw`
  \berr(or|eur|ore|o\b|_), error\b, exception, \bfail, invalid, incorrect, \bwrong, denied, refus, reject, expired, timed? ?out
  unavailable, unreachable, unsupported, unauthori, forbidden, crash, corrupt, \bmissing, problem, \bissue\b, unexpected
  fehler, fehlgeschl, ungultig, \bfalsch, verweigert, echec, echoue, impossib, indisponi, invalide, \bfall(o|a|id|it)\b, fallid
  fallit, \bfalh, negado, incorret, \bfout, mislukt, ongeldig, \bfejl, \bfeil, \bfel\b, misslyck, virhe, \bchyb, selhal, \bb.ad\b
  \bhiba, eroare, \bhata\b, basar.s.z, \bgagal, kesalahan, 错误, 失败, 异常, 錯誤, 失敗, エラー`);

export const DENIAL = stems(String.raw`
  \b(not|cannot|unable|never)\b, n't\b, \bnicht\b, \bne .{2}.* pas\b, \bno (se|es|pud|pued)\w*, \bnao\b, \bnon\b, \bniet\b
  \bikke\b, \binte\b, \bnie\b, \bnelze\b, \btidak\b, \balready (in use|exists|taken|registered), 无法, 不能, できません`);

export const RETRY = stems(String.raw`
  try ?again, \bretry, reload, refresh (the )?page, go ?(back|home), (back|return) to home, contact (support|your admin), erneut
  reessay, reintent, de nuevo, novamente, riprova, opnieuw, pr.v ig, ponownie, tekrar dene, coba lagi, 重试, 再試行`);

/** A line of a stack trace or a compiler's complaint. */
export const TRACE = stems(String.raw`
  ^at \S+.*[:(], \.(m?[jt]sx?|py|php|rb|java|css|vue)\W+\d+, node_modules, call ?stack, stack ?trace, traceback, sqlstate
  cannot ?find ?module, ^[a-z\\.]{4}.*(error|exception)\b:?$, is not (valid json|a function|defined|iterable)`);

export const ABSENCE = stems(String.raw`
  ^(no|nothing|none)\b, \b(have|has|are|is) no\b, \bempty\b, \byet\W*$, caught ?up, \bkeine?\b, \baucune?\b, \bningun, ^sin\b, \bvaci[ao]
  \bnenhum, ^sem\b, \bvazi[ao], ^nao ha, \bnessun, \bvuot[ao], non ci sono, \bgeen\b, \bleeg\b, \b(ingen|inga|inget)\b, ^ei\b, ^brak\b
  \bzadn[eya], \bnincs, \bnici ?(un|o)\b, \byok\W*$, bulunamad, \b(belum|tidak) ada, \bkosong, 暂无, 没有, 沒有, ありません`);

export const INVITATION = stems(String.raw`
  your ?first, get ?started, \bto (start|begin|see)\b, will (appear|show( up)?|be (shown|listed)) here, ^(start|create|add|upload|select|pin|invite) \w+ \w+
  try (adjusting|a different|another), \b(erste[sn]?|premier|premiere|primer[ao]?|primeir[ao]|primo|prima|eerste|f.rste?)\b, 第一个, 最初の`);

export const WAITING = stems(String.raw`
  ^(loading|fetching|redirecting|connecting|initiali[sz]ing|authenticating|verifying|preparing)\b, carregando, a carregar, aguarde
  caricamento, attendere, \bladen\b, \bladdar, \blaster\b, indl.+ser, ladataan, adowanie, wczytyw, nacita, betolt, incarca, yukleniyor, memuat`);

export const GOOD_NEWS = stems(String.raw`
  success, \bsaved\b, complete, \bpassed\b, thank, congrat, welcome, \bdone\b, \bsent\b, confirmed, erfolg, succes, exito, sucesso, bienven, 成功`);

export const SIGN_IN = stems(String.raw`
  pass ?word, passwort, contrasena, \bsenha, mot de passe, wachtwoord, \b(sign|log) ?(in|up)\b, 密码, パスワード`);

/** What is red because it destroys, warns or is overdue, and not because it failed. */
export const RED_BY_DESIGN = stems(String.raw`
  delete, remove, danger, cancel, undone, permanent, (log|sign) ?out, overdue, urgent, critical, \bsale\b, % ?off, out of stock, do not use, made with, erstel+t mit, ©, forgot
  loschen, supprimer, eliminar, excluir, elimina`);
