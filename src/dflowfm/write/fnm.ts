export const FNM_FILE = 'Sobek_3b.fnm';

/** The runoff kernel's usual file names. It knows each file by its position, so none may be skipped. */
const FILE_NAMES = `
  delft_3b.ini 3b_nod.tp 3b_link.tp 3brunoff.tp paved.3b paved.sto paved.dwa paved.tbl pluvius.dwa
  pluvius.3b pluvius.alg kasklass default.bui default.evp unpaved.3b unpaved.sto kasinit kasgebr
  cropfact bergcoef unpaved.alf sobek_3b.log 3b_gener.out paved.out unpaved.out grnhous.out
  openwate.out struct3b.out bound3b.out pluvius.out unpaved.inf sobek_3b.dbg unpaved.sep
  unpaved.tbl greenhse.3b greenhse.rf runoff.out sbk_rtc.his salt.3b crop_ow.prn rsrr_in rsrr_out
  3b_input.bin sacrmnto.3b aanvoer.abr saltbnd.out salt.out greenhse.sil openwate.3b openwate.sep
  openwate.tbl struct3b.dat struct3b.def contr3b.def struct3b.tbl bound3b.3b bound3b.tbl
  sbk_loc.rtc wwtp.3b wwtp.tbl industry.3b pvstordt.his pvflowdt.his upflowdt.his upgwlvdt.his
  grnstrdt.his grnflodt.his ow_lvldt.his ow_excdt.his strflodt.his bndflodt.his plvstrdt.his
  plvflodt.his balansdt.his cumbaldt.his saltdt.his industry.tbl rtc_3b.his default.tmp rnff.#
  bndfltot.his sobek_3b.lng ow_vol.his ow_level.his 3b_bal.out 3bareas.his 3bstrdim.his
  rrrunoff.his sacrmnto.his wwtpdt.his industdt.his ctrl.ini root_sim.inp unsa_sim.inp capsim.msg
  capsim.dbg restart1.out restart12.out rr-ready nwrwarea.his 3blinks.his modflow_rr.his
  rr_modflow.his rr_wlmbal.his sacrmnto.out pluvius.tbl rrbalans.his kasklasdata.dat
  kasinitdata.dat kasgebrdata.dat cropdata.dat cropowdata.dat soildata.dat dioconfig.ini
  nwrwcont.# nwrwsys.his 3b_rout.3b 3b_cel.3b 3b_cel.his sobek3b_progress.txt wqrtc.his
  BoundaryConditions.bc asciirestartopenda.txt
`;

export function fnmLines(): string[] {
  return FILE_NAMES.trim()
    .split(/\s+/)
    .map((name, i) => `'${name}' * ${i + 1}`);
}
