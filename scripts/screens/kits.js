// The class names that each component library gives the same parts.
export const KITS = [
  {
    package: 'bootstrap@5',
    css: 'bootstrap/dist/css/bootstrap.min.css',
    theme: 'data-bs-theme',
    button: 'btn btn-primary',
    input: 'form-control',
    card: 'card p-3',
    table: 'table',
    danger: 'alert alert-danger',
    notice: 'alert alert-info',
    spinner: '<div class=spinner-border></div>',
  },
  {
    package: 'bulma@1',
    css: 'bulma/css/bulma.min.css',
    theme: 'data-theme',
    button: 'button is-link',
    input: 'input',
    card: 'box',
    table: 'table is-fullwidth',
    danger: 'notification is-danger is-light',
    notice: 'notification is-success is-light',
    spinner: '<div class=loader style="width:40px;height:40px"></div>',
  },
  {
    package: '@picocss/pico@2',
    css: '@picocss/pico/css/pico.min.css',
    theme: 'data-theme',
    card: 'own-card',
    danger: 'own-danger',
    notice: 'own-card',
    spinner: '<div aria-busy=true style="font-size:30px"></div>',
  },
  {
    package: 'uikit@3',
    css: 'uikit/dist/css/uikit.min.css',
    button: 'uk-button uk-button-primary',
    input: 'uk-input',
    card: 'uk-card uk-card-default uk-padding-small',
    table: 'uk-table uk-table-divider',
    danger: 'uk-alert uk-alert-danger',
    notice: 'uk-alert uk-alert-primary',
  },
];

export const ICONS = {
  package: 'bootstrap-icons@1',
  folder: 'bootstrap-icons/icons',
  plain:
    'inbox people folder2-open search bell calendar3 file-earmark chat-dots star cart shield lock gear box-seam'.split(
      ' ',
    ),
  bad: 'exclamation-triangle exclamation-circle x-circle wifi-off bug'.split(' '),
};
