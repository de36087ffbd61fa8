<?xml version="1.0" encoding="UTF-8"?>
<!-- A draincast nowcast as a General Adapter module. See fews.md. -->
<generalAdapterRun xmlns="http://www.wldelft.nl/fews">
  <general>
    <description>Flood probability per manhole</description>
    <piVersion>1.8</piVersion>
    <rootDir>%REGION_HOME%/Modules/draincast</rootDir>
    <workDir>%ROOT_DIR%</workDir>
    <exportDir>%ROOT_DIR%/input</exportDir>
    <exportDataSetDir>%ROOT_DIR%</exportDataSetDir>
    <importDir>%ROOT_DIR%/output</importDir>
    <dumpFileDir>%REGION_HOME%/DumpFiles</dumpFileDir>
    <dumpDir>%ROOT_DIR%</dumpDir>
    <diagnosticFile>%ROOT_DIR%/diag.xml</diagnosticFile>
    <missVal>-999</missVal>
  </general>
  <activities>
    <startUpActivities>
      <purgeActivity>
        <filter>%ROOT_DIR%/input/*</filter>
      </purgeActivity>
      <purgeActivity>
        <filter>%ROOT_DIR%/output/*</filter>
      </purgeActivity>
    </startUpActivities>
    <exportActivities>
      <!-- The default cold state is a zip file with one empty file, state_in.nc. -->
      <exportStateActivity>
        <moduleInstanceId>Draincast</moduleInstanceId>
        <stateExportDir>%ROOT_DIR%/input</stateExportDir>
        <stateConfigFile>%ROOT_DIR%/input/state.xml</stateConfigFile>
        <stateLocations type="file">
          <stateLocation>
            <readLocation>state_in.nc</readLocation>
            <writeLocation>%ROOT_DIR%/output/state_out.nc</writeLocation>
          </stateLocation>
        </stateLocations>
        <stateSelection>
          <warmState>
            <stateSearchPeriod unit="minute" start="-360" end="-5"/>
          </warmState>
        </stateSelection>
      </exportStateActivity>
      <!-- The module data set is a zip file with the folder model/, as draincast build writes it. -->
      <exportDataSetActivity>
        <moduleInstanceId>Draincast</moduleInstanceId>
      </exportDataSetActivity>
      <exportNetcdfActivity>
        <exportFile>observed.nc</exportFile>
        <timeSeriesSets>
          <timeSeriesSet>
            <moduleInstanceId>ImportRadar</moduleInstanceId>
            <valueType>grid</valueType>
            <parameterId>P.obs</parameterId>
            <locationId>Radar</locationId>
            <timeSeriesType>external historical</timeSeriesType>
            <timeStep unit="minute" multiplier="5"/>
            <!-- Not startOverrulable: radar that came too late for the last run must reach this one. -->
            <relativeViewPeriod unit="hour" start="-6" end="0"/>
            <readWriteMode>read only</readWriteMode>
          </timeSeriesSet>
        </timeSeriesSets>
      </exportNetcdfActivity>
      <exportNetcdfActivity>
        <exportFile>forecast.nc</exportFile>
        <timeSeriesSets>
          <timeSeriesSet>
            <moduleInstanceId>ImportRadarNowcast</moduleInstanceId>
            <valueType>grid</valueType>
            <parameterId>P.fc</parameterId>
            <locationId>Radar</locationId>
            <timeSeriesType>external forecasting</timeSeriesType>
            <timeStep unit="minute" multiplier="5"/>
            <relativeViewPeriod unit="minute" start="5" end="120"/>
            <readWriteMode>read only</readWriteMode>
            <ensembleId>RadarNowcast</ensembleId>
          </timeSeriesSet>
        </timeSeriesSets>
      </exportNetcdfActivity>
      <!-- The levels at the outfalls, by the outfalls' ids. Leave this out if they are all free. -->
      <exportNetcdfActivity>
        <exportFile>levels.nc</exportFile>
        <timeSeriesSets>
          <timeSeriesSet>
            <moduleInstanceId>ImportTide</moduleInstanceId>
            <valueType>scalar</valueType>
            <parameterId>H.fc</parameterId>
            <locationSetId>Outfalls</locationSetId>
            <timeSeriesType>external forecasting</timeSeriesType>
            <timeStep unit="minute" multiplier="10"/>
            <relativeViewPeriod unit="hour" start="-6" end="3"/>
            <readWriteMode>read only</readWriteMode>
          </timeSeriesSet>
        </timeSeriesSets>
      </exportNetcdfActivity>
      <exportRunFileActivity>
        <exportFile>%ROOT_DIR%/run_info.xml</exportFile>
        <properties>
          <bool key="ugrid" value="false"/>
          <float key="max_missing" value="0.4"/>
          <int key="members" value="20"/>
          <float key="serious_m3" value="25"/>
        </properties>
      </exportRunFileActivity>
    </exportActivities>
    <executeActivities>
      <executeActivity>
        <command>
          <executable>$NODE_EXECUTABLE$</executable>
        </command>
        <arguments>
          <argument>$DRAINCAST_HOME$/dist/cli.cjs</argument>
          <argument>fews</argument>
          <argument>%ROOT_DIR%/run_info.xml</argument>
        </arguments>
        <timeOut>120000</timeOut>
      </executeActivity>
    </executeActivities>
    <importActivities>
      <importStateActivity>
        <stateConfigFile>%ROOT_DIR%/output/state.xml</stateConfigFile>
      </importStateActivity>
      <importNetcdfActivity>
        <importFile>probability.nc</importFile>
        <timeSeriesSets>
          <timeSeriesSet>
            <moduleInstanceId>Draincast</moduleInstanceId>
            <valueType>scalar</valueType>
            <parameterId>probability</parameterId>
            <locationSetId>Manholes</locationSetId>
            <timeSeriesType>simulated forecasting</timeSeriesType>
            <timeStep unit="minute" multiplier="5"/>
            <readWriteMode>add originals</readWriteMode>
          </timeSeriesSet>
          <!-- This set and the next activity need the hydraulic method. -->
          <timeSeriesSet>
            <moduleInstanceId>Draincast</moduleInstanceId>
            <valueType>scalar</valueType>
            <parameterId>flood_volume</parameterId>
            <locationSetId>Manholes</locationSetId>
            <timeSeriesType>simulated forecasting</timeSeriesType>
            <timeStep unit="minute" multiplier="5"/>
            <readWriteMode>add originals</readWriteMode>
          </timeSeriesSet>
        </timeSeriesSets>
      </importNetcdfActivity>
      <importNetcdfActivity>
        <importFile>outlets.nc</importFile>
        <timeSeriesSets>
          <timeSeriesSet>
            <moduleInstanceId>Draincast</moduleInstanceId>
            <valueType>scalar</valueType>
            <parameterId>outfall_volume</parameterId>
            <locationSetId>Outfalls</locationSetId>
            <timeSeriesType>simulated forecasting</timeSeriesType>
            <timeStep unit="minute" multiplier="5"/>
            <readWriteMode>add originals</readWriteMode>
          </timeSeriesSet>
        </timeSeriesSets>
      </importNetcdfActivity>
    </importActivities>
  </activities>
</generalAdapterRun>
