/**
 * The smallest browser around WebKitGTK, for gjs: `webkit-browser.js FOLDER FEATURE...`. WebKit's own MiniBrowser is
 * always private when it is automated, so it gives pages no files, and it asks a person where each download goes.
 */
import Gtk from 'gi://Gtk?version=3.0';
import WebKit from 'gi://WebKit2?version=4.1';

const [folder, ...wanted] = ARGV;
Gtk.init(null);

const settings = new WebKit.Settings();
const features = WebKit.Settings.get_all_features();
for (let place = 0; place < features.get_length(); place++) {
  const feature = features.get(place);
  if (wanted.includes(feature.get_identifier())) settings.set_feature_enabled(feature, true);
}

const context = WebKit.WebContext.new_with_website_data_manager(
  new WebKit.WebsiteDataManager({ baseDataDirectory: `${folder}/data`, baseCacheDirectory: `${folder}/cache` }),
);
context.connect('download-started', (_, download) =>
  download.connect('decide-destination', (_, name) => {
    download.set_destination(`${folder}/downloads/${name}`);
    return true;
  }),
);

const view = new WebKit.WebView({ webContext: context, settings, isControlledByAutomation: true });
const frame = new Gtk.Window({ defaultWidth: 1440, defaultHeight: 900, child: view });
context.set_automation_allowed(true);
context.connect('automation-started', (_, session) => {
  session.set_application_info(new WebKit.ApplicationInfo());
  session.connect('create-web-view', () => view);
});
frame.show_all();
Gtk.main();
